import { isolated } from '@smcut/report';
import type { ComponentChildren, JSX } from 'preact';
import { withName } from '../names.js';
import type { Seat } from '../worker/seats.js';
import { Listing, type ListingColumn } from './listing.js';

interface Props {
  readonly seats: readonly Seat[];
  /** A student's explanation. */
  readonly children: (student: string) => ComponentChildren;
}

const NO_SEAT = 'no seat';

const COLUMNS: readonly ListingColumn<Seat>[] = [
  { title: 'Student', cell: ({ student, name }) => isolated(withName(student, name)) },
  {
    title: 'School',
    cell: ({ school, note }) => (
      <>
        {school && isolated(school)}{' '}
        <small>{note === 'declined' || school ? note : [NO_SEAT, note].filter(Boolean).join(', ')}</small>
      </>
    ),
  },
  { title: 'Choice', numeric: true, cell: ({ choice }) => choice },
];

/** The whole matching, searchable, with each student's explanation. */
export function Students({ seats, children }: Props): JSX.Element {
  return (
    <Listing
      title="Every student"
      noun="student"
      searchLabel="Search students and schools"
      rows={seats}
      wordsOf={({ student, name, school, note }) => [student, name ?? '', school ?? NO_SEAT, note ?? '']}
      columns={COLUMNS}
      opener={['Why', 'Explain']}
    >
      {children}
    </Listing>
  );
}
