// Here, because this package depends on all the others.
import { admissionsFrom, waitlistsOf } from '@smcut/admissions';
import { minimizeExactly } from '@smcut/exact';
import { formatDimacs, minimumClosure, minimumCut, networkFrom } from '@smcut/flow';
import { readProblem } from '@smcut/io';
import { checkStability, Market, studentOptimalMatching, Sublattice } from '@smcut/lattice';
import { capRanks, checkRepresentability, egalitarian, minimize } from '@smcut/representability';
import { keepTogether, siblingPriority } from '@smcut/siblings';
import { improve } from '@smcut/ties';
import { planFirstStage, sampled } from '@smcut/two-stage';
import { expect, test } from 'vitest';
import { compare, documentOf, explain, generate, lattice, solve, twoStage, verify } from '../src/index.js';

const students = [
  { id: 'ana', preferences: ['north', 'south'] },
  { id: 'ben', preferences: ['south', 'north'] },
];
const schools = [
  { id: 'north', capacity: 1, priorities: ['ben', 'ana'] },
  { id: 'south', capacity: 1, priorities: ['ana', 'ben'] },
];
const market = Market.from({ students, schools });
const matching = studentOptimalMatching(market);
const network = networkFrom([[0, 1, 3]], { source: 0, sink: 1 });
const problem = await generate('random', { students: 4, scenarios: 2 });
const solved = await solve(problem);

/** Each takes fields to add to an object of its arguments. */
const calls = {
  spec: (more) => Market.from({ students, schools, ...more }),
  school: (more) => Market.from({ students, schools: schools.map(({ id }) => ({ id, ...more })) }),
  ties: (more) => Market.from({ students, schools }, more),
  stability: (more) => checkStability(matching, more),
  sample: (more) => Sublattice.of(market).sample(1, more),
  cut: (more) => minimumCut(network, more),
  closure: (more) => minimumClosure({ weights: [1, -2], from: [1], to: [0], ...more }),
  dimacs: (more) => formatDimacs(network, more),
  minimize: (more) => minimize(market, egalitarian(), more),
  caps: (more) => capRanks(more),
  check: (more) => checkRepresentability(market, { objective: () => 0 }, more),
  exact: (more) => minimizeExactly(market, egalitarian(), more),
  family: (more) => keepTogether(market, [{ members: ['ana', 'ben'], ...more }]),
  priority: (more) => siblingPriority(market, [['ana', 'ben']], more),
  improve: (more) => improve(matching, more),
  pupil: (more) => admissionsFrom({ schools, students: students.map((each) => ({ ...each, ...more })) }),
  waitlists: (more) => waitlistsOf(matching, more),
  plan: (more) => planFirstStage({ market, ...more }, [{}]),
  scenario: (more) => planFirstStage({ market }, [more]),
  rates: (more) => planFirstStage({ market }, sampled(more, { count: 1 })),
  read: (more) => readProblem({ files: [{ name: 'a.json', bytes: encode({ students, schools }) }] }, more),
  generate: (more) => generate('random', { students: 2, ...more }),
  solve: (more) => solve(problem, more),
  compare: (more) => compare(problem, more),
  explain: (more) => explain(problem, { student: problem.lists.studentIds[0], ...more }),
  lattice: (more) => lattice(problem, more),
  twoStage: (more) => twoStage(problem, more),
  verify: (more) => verify(problem, new Int32Array(4).fill(-1), more),
  document: (more) => documentOf(solved, more),
} satisfies Record<string, (more: object) => unknown>;

const encode = (value: object) => new TextEncoder().encode(JSON.stringify(value));
const call = async (name: keyof typeof calls, more: object) => calls[name](more);

const slips: [name: keyof typeof calls, typed: string, meant: string][] = [
  ['spec', 'supervisor', 'supervisors'],
  ['school', 'seats', 'capacity'],
  ['school', 'Capacity', 'capacity'],
  ['ties', 'tie_break', 'tieBreak'],
  ['stability', 'waek', 'weak'],
  ['sample', 'seeds', 'seed'],
  ['cut', 'flows', 'flow'],
  ['closure', 'capacities', 'capacity'],
  ['dimacs', 'comments', 'comment'],
  ['minimize', 'forbid', 'forbidden'],
  ['caps', 'student', 'students'],
  ['check', 'tolerence', 'tolerance'],
  ['exact', 'timeout', 'timeLimit'],
  ['family', 'wieght', 'weight'],
  ['priority', 'efort', 'effort'],
  ['improve', 'allow', 'allows'],
  ['pupil', 'teir', 'tier'],
  ['waitlists', 'Weak', 'weak'],
  ['plan', 'lamda', 'lambda'],
  ['scenario', 'absentStudent', 'absentStudents'],
  ['rates', 'leaveStudent', 'leaveStudents'],
  ['read', 'tiebreak', 'tieBreak'],
  ['generate', 'listLenght', 'listLength'],
  ['solve', 'objective', 'objectives'],
  ['compare', 'maxrank', 'maxRank'],
  ['explain', 'siblingsPriority', 'siblingPriority'],
  ['lattice', 'budgte', 'budget'],
  ['twoStage', 'freshSample', 'freshSamples'],
  ['verify', 'stages', 'stage'],
  ['document', 'wordings', 'wording'],
];

test.each(slips)('%s: %s is refused for %s, unless it is undefined', async (name, typed, meant) => {
  await expect(call(name, { [typed]: 1 })).rejects.toMatchObject({ code: 'misspelt-field', option: meant });
  await expect(call(name, { [typed]: undefined })).resolves.toBeDefined();
});

test.each(Object.keys(calls) as (keyof typeof calls)[])("%s: a caller's own data passes", async (name) => {
  const own = 'name label height widget week speed need state data time title bank command lost county';
  const data = Object.fromEntries(own.split(' ').map((key) => [key, 'mine']));
  await expect(call(name, data)).resolves.toBeDefined();
});

test.each<[keyof typeof calls, object]>([
  ['twoStage', { lambda: 2, sample: 3, scenarios: 2, baseline: 1 }],
  ['plan', { lambdas: [1], markets: 2 }],
  ['scenario', { scenario: 'flood' }],
  ['lattice', { samples: 3 }],
  ['generate', { scenario: 'first', student: 'ana', capacities: [] }],
  ['school', { capacity: 1, seats: 'by the window', supervisor: 'Ms Lee' }],
  ['lattice', problem],
  ['document', problem],
  ['solve', { ...solved, objectives: undefined, improved: 1, meanRank: 1, meanSchoolRank: 1 }],
  ['verify', { bound: 1, stable: true }],
])('%s: fields that are meant for another call pass (%#)', async (name, more) => {
  await expect(call(name, more)).resolves.toBeDefined();
});

test('the index that `map` passes is taken for no options', () => {
  expect([network].map(minimumCut as never)).toMatchObject([{ value: 3 }]);
  expect([matching].map(checkStability as never)).toMatchObject([{ stable: true }]);
});
