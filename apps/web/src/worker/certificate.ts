/** A certificate with every seat and value that it takes to check it by hand. */
import type { OutputTable } from '@smcut/io';
import type { Move, Placement } from '@smcut/lattice';
import { field, figure, paragraph, table } from '@smcut/report';
import { drawBlocks, type Markup } from '@smcut/report/html';
import type { Certificate, Witness } from '@smcut/representability';

type Seats = Map<string, string | null>;

interface Case {
  readonly name: string;
  readonly seats: Seats;
  readonly value: number;
}

export interface Proof {
  readonly fault: string;
  /** The sum to do with the values. */
  readonly test: string;
  readonly cases: readonly Case[];
}

/** Past this many, the matchings' seats are too wide for a page. */
const MOST_COLUMNS = 12;

export function proofOf(
  certificate: Certificate,
  studentOptimal: readonly Placement[],
  objective: (seats: Seats) => number,
): Proof {
  const caseOf = (name: string, { moved }: Witness, moves: readonly Move[] = []): Case => {
    const seats: Seats = new Map(
      [...studentOptimal, ...moved].map(({ student, school }) => [student, school]),
    );
    for (const { student, to } of moves) seats.set(student, to);
    return { name, seats, value: objective(seats) };
  };
  switch (certificate.violated) {
    case 'sublattice': {
      const { first, second, operation, result } = certificate;
      return {
        fault: 'the feasible matchings are not a sublattice',
        test: `The first two are feasible, and their ${operation} is not.`,
        cases: [caseOf('first', first), caseOf('second', second), caseOf(operation, result)],
      };
    }
    case 'second-order': {
      const { neither, first, second, both, differential } = certificate;
      return {
        fault: `a second differential is negative: two independent changes, A and B, cost ${figure(-differential)} more together than apart`,
        test: 'A cut needs A + B − neither − both to be at least 0.',
        cases: [caseOf('neither', neither), caseOf('A', first), caseOf('B', second), caseOf('both', both)],
      };
    }
    case 'expansion': {
      const { base, steps, matching, expansion } = certificate;
      const pairs = steps.flatMap((one, i) =>
        steps
          .slice(i + 1)
          .map((other, j) => caseOf(`changes ${i + 1} and ${i + j + 2}`, base, [...one, ...other])),
      );
      return {
        fault: `the objective differs from its second-order expansion, which predicts ${figure(expansion)} for a matching worth ${figure(matching.value)}`,
        test: 'A cut needs “all changes” to equal the base, plus what each change adds alone, plus what each pair adds beyond its two changes.',
        cases: [
          caseOf('base', base),
          ...steps.map((moves, index) => caseOf(`change ${index + 1}`, base, moves)),
          ...pairs,
          caseOf('all changes', matching),
        ],
      };
    }
  }
}

export function drawProof({ test, cases }: Proof): Markup {
  const [{ seats: first }] = cases;
  const differing = [...first.keys()].filter((id) =>
    cases.some(({ seats }) => seats.get(id) !== first.get(id)),
  );
  const isNarrow = cases.length <= MOST_COLUMNS;
  return drawBlocks([
    paragraph(test),
    table({
      title: 'Values',
      sheet: 'values',
      rows: cases,
      columns: [field('name', 'Matching'), field('value', 'Value')],
    }),
    paragraph(
      isNarrow
        ? 'These students’ seats differ between those matchings. The download has everyone’s.'
        : 'The download has everyone’s seat in each of those matchings.',
    ),
    isNarrow &&
      table({
        title: 'Seats that differ',
        sheet: 'seats',
        rows: differing,
        columns: [
          { title: 'Student', show: (id) => id },
          ...cases.map(({ name, seats }) => ({
            title: name,
            show: (id: string) => seats.get(id) ?? 'no seat',
          })),
        ],
      }),
  ]);
}

export const proofTables = ({ test, cases }: Proof): OutputTable[] => [
  { name: 'values', columns: ['matching', 'value'], rows: cases.map(({ name, value }) => [name, value]) },
  {
    name: 'seats',
    columns: ['student', ...cases.map(({ name }) => name)],
    rows: Array.from(cases[0].seats.keys(), (id) => [id, ...cases.map(({ seats }) => seats.get(id) ?? null)]),
  },
  { name: 'test', columns: ['test'], rows: [[test]] },
];
