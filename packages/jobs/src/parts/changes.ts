/** The table of who moved. */
import { type Column, field, ordinal, table, type Table, type TableOptions, type Text } from '@smcut/report';
import type { Change } from '../outcomes/outcome.js';

const seat = (school: string | null, rank: number, { unlisted }: Change): Text =>
  school === null
    ? 'no seat'
    : { text: school, note: unlisted?.includes(school) ? 'not listed' : ordinal(rank) };

export const changeColumns: readonly Column<Change>[] = [
  field('student', 'Student'),
  { ...field('from', 'From'), show: (row) => seat(row.from, row.fromRank, row) },
  { ...field('to', 'To'), show: (row) => seat(row.to, row.toRank, row) },
  { field: 'from rank', value: ({ fromRank }) => fromRank },
  { field: 'to rank', value: ({ toRank }) => toRank },
];

export const changesTable = (options: Omit<TableOptions<Change>, 'columns'>): Table =>
  table({ ...options, columns: changeColumns });
