/** One matching beside the student-optimal one. */
import {
  bigFigure,
  type Block,
  counted,
  type Figure,
  figure,
  type Histogram,
  section,
  sideBySide,
} from '@smcut/report';
import type { Outcome, Standing } from '../outcomes/outcome.js';
import type { Room } from '../outcomes/overview.js';
import { changesTable } from './changes.js';

export function roomFigure({ stableMatchings, countIsExact, movableStudents }: Room, note?: string): Figure {
  return {
    label: 'Stable matchings',
    value: `${countIsExact ? '' : '≥ '}${bigFigure(stableMatchings)}`,
    note:
      note ??
      (movableStudents === 0 ? 'no room to choose' : `${counted(movableStudents, 'student')} can move`),
  };
}

export const placedFigure = ({ matched, market }: Pick<Outcome, 'matched' | 'market'>): Figure => ({
  label: 'Placed',
  value: figure(matched),
  note:
    market.needs === undefined
      ? `of ${counted(market.students, 'student')}`
      : `of ${counted(market.needs, 'seat')} needed`,
});

export const rankChart = (
  standing: Standing,
  studentOptimal: Standing,
  name = 'This matching',
): Histogram => ({
  kind: 'histogram',
  subject: 'Students',
  unit: 'rank',
  axis: 'Rank of the school on the student’s list',
  ...(standing.rankCounts.join() !== studentOptimal.rankCounts.join() && {
    before: { name: 'Student-optimal', counts: studentOptimal.rankCounts },
  }),
  after: { name, counts: standing.rankCounts },
});

/**
 * The rank distribution, and who moved.
 * @param isFinal Whether it is known that the unplaced have no seat in any stable matching.
 * @param only Where to show who moved, if another table tells the summary.
 */
export function changeSections(
  { standing, studentOptimal, moved, market }: Outcome,
  { name, isFinal = true, only }: { name?: string; isFinal?: boolean; only?: 'report' } = {},
): Block {
  const unplaced =
    isFinal && standing.unplaced > 0 && market.needs === undefined
      ? ` No stable matching places the other ${figure(standing.unplaced)}.`
      : '';
  const changes = changesTable({
    title: 'Moved from the student-optimal matching',
    sheet: 'moved',
    only,
    rows: moved,
  });
  return sideBySide(
    section(
      'Rank distribution',
      `The choices given ${market.needs === undefined ? `to ${counted(standing.matched, 'student')}` : `in ${counted(standing.matched, 'seat')}`}.${unplaced}`,
      rankChart(standing, studentOptimal, name),
    ),
    // Without rows it is not drawn, but a workbook keeps its sheet.
    moved.length === 0
      ? changes
      : section(
          'Who moved',
          `${counted(moved.length, 'student')}, from their seats in the student-optimal matching.`,
          changes,
        ),
  );
}
