import type { Cell, OutputTable, Problem } from '@smcut/io';
import type { Placement } from '@smcut/lattice';
import type { CheckResult } from './check.js';
import type { CompareResult } from './compare.js';
import type { LatticeResult } from './lattice.js';
import type { Change } from './outcome.js';
import type { Result } from './result.js';
import type { TwoStageResult } from './two-stage/results.js';
import type { VerifyResult } from './verify.js';
import { summarize } from './words/index.js';
import { baselineKeys } from './words/stages.js';

/** Rows are made as they are read, any number of times. */
const lazyTable = (name: string, columns: string[], rows: () => Iterator<Cell[]>): OutputTable => ({
  name,
  columns,
  rows: { [Symbol.iterator]: rows },
});

function table<Item>(
  name: string,
  columns: string[],
  items: readonly Item[] | null | undefined,
  rowOf: (item: Item) => Cell[],
): OutputTable[] {
  if (!items) return [];
  return [
    lazyTable(name, columns, function* () {
      for (const item of items) yield rowOf(item);
    }),
  ];
}

function matchingTable(
  rows: readonly Placement[] | null | undefined,
  problem?: Problem,
  name = 'matching',
): OutputTable[] {
  if (!rows || !problem)
    return table(name, ['student', 'school'], rows, ({ student, school }) => [student, school]);
  const { studentIds, schoolIds, preferences } = problem.lists;
  const rankOf = (student: number, school: string | null): number | null => {
    const { start, items, ranks } = preferences;
    for (let entry = start[student]; entry < start[student + 1]; entry++)
      if (schoolIds[items[entry]] === school) return ranks?.[entry] ?? entry - start[student] + 1;
    return null;
  };
  return [
    lazyTable(name, ['student', 'school', 'rank'], function* () {
      // The rows are in input order, so one pass finds every student.
      let index = 0;
      for (const { student, school } of rows) {
        index = studentIds.indexOf(student, index);
        yield [student, school, rankOf(index, school)];
      }
    }),
  ];
}

const CHANGE = ['student', 'from', 'to', 'from rank', 'to rank'];
const changeRow = ({ student, from, to, fromRank, toRank }: Change): Cell[] => [
  student,
  from,
  to,
  fromRank,
  toRank,
];

function compareTables({ objectives }: CompareResult): OutputTable[] {
  const columns = [
    'objective',
    'value',
    'placed',
    'first choices',
    'mean rank',
    'worst rank',
    'mean school rank',
    'siblings together',
    'moved',
  ];
  const changes = objectives.flatMap(({ objective, moved }) =>
    moved.map((change) => ({ objective, change })),
  );
  return [
    ...table('objectives', columns, objectives, (row) => [
      row.objective,
      typeof row.value === 'number' ? row.value : row.value.join(' '),
      row.matched,
      row.rankCounts[0] ?? 0,
      row.meanRank,
      row.worstRank,
      row.meanSchoolRank,
      row.siblingsTogether,
      row.moved.length,
    ]),
    ...table('moved', ['objective', ...CHANGE], changes, ({ objective, change }) => [
      objective,
      ...changeRow(change),
    ]),
  ];
}

function latticeTables({ matchings, poset }: LatticeResult): OutputTable[] {
  function* seats(): Generator<Cell[]> {
    for (const [index, { matching }] of matchings?.entries() ?? [])
      for (const { student, school } of matching) yield [index + 1, student, school];
  }
  function* steps(): Generator<Cell[]> {
    for (const { rotation, requires, moves } of poset ?? [])
      for (const { student, from, to } of moves) yield [rotation, requires.join(' '), student, from, to];
  }
  return [
    ...(matchings ? [lazyTable('matchings', ['matching', 'student', 'school'], seats)] : []),
    ...(poset ? [lazyTable('rotations', ['rotation', 'after', 'student', 'from', 'to'], steps)] : []),
  ];
}

function faultTable({ blockingPairs, blockingAgents, overCapacity }: VerifyResult): OutputTable {
  return lazyTable('faults', ['fault', 'student', 'school'], function* () {
    for (const { student, school } of blockingPairs) yield ['blocking pair', student, school];
    for (const { student, school, agent } of blockingAgents)
      yield [`not acceptable to the ${agent}`, student, school];
    for (const { school } of overCapacity) yield ['over capacity', null, school];
  });
}

function checkTables({ weights, differentials, matching }: CheckResult, problem?: Problem): OutputTable[] {
  const rows: Cell[][] | undefined = differentials
    ? [
        ...differentials.first.map(({ metaRotation, value }) => [metaRotation, null, value]),
        ...differentials.second.map(({ metaRotations, value }) => [...metaRotations, value]),
      ]
    : undefined;
  return [
    ...table('weights', ['student', 'school', 'cost'], weights, ({ student, school, cost }) => [
      student,
      school,
      cost,
    ]),
    ...table('differentials', ['meta-rotation', 'with', 'value'], rows, (row) => row),
    ...matchingTable(matching, problem),
  ];
}

function twoStageTables(result: TwoStageResult, problem?: Problem): OutputTable[] {
  const keys = result.baselines ? baselineKeys : [];
  const columns = ['lambda', 'value', 'first cost', 'second cost', 'downgrades', ...keys];
  return [
    ...matchingTable(result.matching, problem),
    ...table('moved', CHANGE, result.moved, changeRow),
    ...table(
      'values',
      columns,
      result.sweep ?? [result],
      ({ lambda, value, firstCost, secondCost, downgrades, baselines }) => [
        ...[lambda, value, firstCost, secondCost, downgrades],
        ...keys.map((key) => baselines?.[key] ?? null),
      ],
    ),
    ...table('risk', ['student', 'chance'], result.risk, ({ student, chance }) => [student, chance]),
    ...matchingTable(result.secondStage?.matching, problem, 'second stage'),
  ];
}

function dataTables(result: Result, problem?: Problem): OutputTable[] {
  switch (result.kind) {
    case 'solve':
    case 'reassign':
      return [...matchingTable(result.matching, problem), ...table('moved', CHANGE, result.moved, changeRow)];
    case 'siblings':
      return [
        ...matchingTable(result.matching, problem),
        ...table('moved', CHANGE, result.moved, changeRow),
        lazyTable('families', ['family', 'student', 'school', 'status', 'together before'], function* () {
          for (const [index, { members, schools, status, before }] of result.families.entries())
            yield* members.map((member, place) => [index + 1, member, schools[place], status, before]);
        }),
      ];
    case 'compare':
      return compareTables(result);
    case 'lattice':
      return latticeTables(result);
    case 'verify':
      return [faultTable(result)];
    case 'check':
      return checkTables(result, problem);
    case 'two-stage':
      return twoStageTables(result, problem);
    case 'explain': {
      const columns = [
        'rank',
        'school',
        'status',
        'priority',
        'cutoff',
        'capacity',
        'stable',
        'allowed',
      ] as const;
      return table('choices', [...columns], result.choices, (choice) =>
        columns.map((column) => choice[column]),
      );
    }
    case 'experiment': {
      const rows = result.points.flatMap((point) =>
        (['twoStage', ...baselineKeys, 'gain'] as const).map((key) => [
          point.lambda,
          key,
          point[key].value,
          ...point[key].interval,
        ]),
      );
      return table('experiment', ['lambda', 'first stage', 'value', 'low', 'high'], rows, (row) => row);
    }
    case 'mincut':
      return table('source side', ['node'], result.sourceSide, (node) => [node]);
    case 'infeasible':
      return table('conflict', ['constraint'], result.conflict, (text) => [text]);
    case 'validate':
      return [];
  }
}

/**
 * A result as tables: the main one first, for a CSV file, and its summary last.
 * @param problem The one that was solved. With it, matchings also give each student's rank.
 */
export function tablesOf(result: Result, problem?: Problem): OutputTable[] {
  const { headline, facts } = summarize(result);
  return [
    ...dataTables(result, problem),
    { name: 'summary', columns: ['item', 'text'], rows: [['Result', headline], ...facts] },
  ];
}
