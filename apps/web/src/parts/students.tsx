import { isolated, ordinal } from '@smcut/report';
import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { byStudent } from '../by-student.js';
import { withName } from '../names.js';
import type { Seat } from '../worker/seats.js';
import { Listing, type ListingColumn } from './listing.js';

interface Props {
  readonly seats: readonly Seat[];
  /** A student's explanation, where there is one. */
  readonly children?: (student: string) => ComponentChildren;
}

type Column = ListingColumn<readonly Seat[]>;

const lackOf = ({ isUnwanted }: Seat): string => (isUnwanted ? 'chose nothing' : 'no seat');

const STUDENT: Column = {
  title: 'Student',
  cell: ([{ student, name }]) => isolated(withName(student, name)),
};

const ONE_SEAT: readonly Column[] = [
  STUDENT,
  {
    title: 'School',
    cell([seat]) {
      const { school, note } = seat;
      return (
        <>
          {school && isolated(school)}{' '}
          <small>
            {note === 'declined' || school ? note : [lackOf(seat), note].filter(Boolean).join(', ')}
          </small>
        </>
      );
    },
  },
  { title: 'Choice', numeric: true, cell: ([{ choice }]) => choice },
];

const SEVERAL_SEATS: readonly Column[] = [
  STUDENT,
  {
    title: 'Seats',
    cell: (own) =>
      own.map((seat) => (
        <div>
          {seat.period !== undefined && <>{isolated(seat.period)}: </>}
          {seat.school && isolated(seat.school)}{' '}
          <small>{seat.school ? seat.choice && `${ordinal(seat.choice)} choice` : lackOf(seat)}</small>
        </div>
      )),
  },
];

const wordsOf = (own: readonly Seat[]): string[] => [
  own[0].student,
  own[0].name ?? '',
  ...own.map((seat) => seat.school ?? lackOf(seat)),
  own[0].note ?? '',
];

/** The whole matching, searchable, with one row for each student. */
export function Students({ seats, children }: Props): JSX.Element {
  const rows = useMemo(() => byStudent(seats), [seats]);
  return (
    <Listing<readonly Seat[]>
      title="Every student"
      noun="student"
      searchLabel="Search students and schools"
      rows={rows}
      wordsOf={wordsOf}
      columns={rows.length < seats.length ? SEVERAL_SEATS : ONE_SEAT}
      opener={['Why', 'Explain']}
    >
      {children}
    </Listing>
  );
}
