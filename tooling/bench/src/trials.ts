// Each trial sets itself up, and returns the work to time. The work returns a value that its peer must match.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { threadSolver } from '@smcut/exact/threads';
import { minimumCut, parseDimacs } from '@smcut/flow';
import { type NamedBytes, readProblem } from '@smcut/io';
import { generate } from '@smcut/jobs';
import { type Lists, Market, packLists, seededRandom, studentOptimalMatching } from '@smcut/lattice';
import { egalitarian, minimize, sum, twoStudentCost, weighted } from '@smcut/representability';
import { keepTogether, siblingsApart } from '@smcut/siblings';
import { planFirstStage, sampled } from '@smcut/two-stage';
import { costFlow, national, severalSeats } from './allocations.js';
import { chancesByJob, chancesByLibrary, furtherDraws, repeatedAcceptance } from './draws.js';
import { familiesOf, improving, placing, siblingClaims, waiving } from './gains.js';
import { afterTheMatch, oneQueue, projects, reserved } from './office.js';
import { solveStabilityProgram } from './stability-lp.js';
import { LAMBDA, neighbourFamilies, type WorkloadName, workloads } from './workloads.js';

export interface Finding {
  readonly value: number;
  readonly note?: string;
}

export type Work = () => number | Finding | Promise<number | Finding>;

const load = (path: string): NamedBytes => ({ name: basename(path), bytes: readFileSync(path) });
const loadAll = (path: string): NamedBytes[] =>
  path.endsWith('.json') ? [load(path)] : readdirSync(path).map((name) => load(join(path, name)));

const rowsOf = ({ start, items }: Lists): number[][] =>
  Array.from(start.subarray(1), (end, row) => [...items.subarray(start[row], end)]);

/** Tells one assignment from another. */
const fingerprint = (schools: ArrayLike<number>): number =>
  Array.from(schools).reduce((total, school, student) => total + school * (student + 1), 0);

async function workload(name: WorkloadName, scale: number): Promise<Work> {
  const { lists, costs, twoStage } = await workloads[name].make(scale);
  if (twoStage.scenarios.length === 0)
    return () => minimize(Market.fromLists(lists), costs ? weighted(costs) : egalitarian()).values[0];
  return async () => {
    const problem = { market: Market.fromLists(lists), lambda: LAMBDA };
    return (await planFirstStage(problem, twoStage.scenarios)).value;
  };
}

async function cut(path: string): Promise<Work> {
  const network = parseDimacs(readFileSync(path, 'utf8'));
  return () => minimumCut(network).value;
}

async function egalitarianOptimum(by: 'cut' | 'program'): Promise<Work> {
  const { lists } = await generate('random', { students: 200 });
  if (by === 'cut') return () => minimize(Market.fromLists(lists), egalitarian()).values[0];
  const highs = await (await import('highs')).default();
  const market = Market.fromLists(lists);
  return () => solveStabilityProgram(highs, market);
}

/** Both start from arrays of arrays of numbers. */
async function deferredAcceptance(by: 'smcut' | 'stable-marriage'): Promise<Work> {
  const { lists } = await generate('random', { students: 1000 });
  const [preferences, priorities] = [rowsOf(lists.preferences), rowsOf(lists.priorities)];
  const { Person, stableMarriage } = (await import('stable-marriage')).default;
  if (by === 'smcut') {
    return () => {
      const packed = { preferences: packLists(preferences), priorities: packLists(priorities) };
      const market = Market.fromLists({ ...packed, capacities: lists.capacities });
      return fingerprint(studentOptimalMatching(market).schools);
    };
  }
  return () => {
    const [students, schools] = [preferences, priorities].map((side) => side.map((_, i) => new Person(i)));
    students.forEach((student, i) => student.generatePreferences(preferences[i].map((j) => schools[j])));
    schools.forEach((school, i) => school.generatePreferences(priorities[i].map((j) => students[j])));
    stableMarriage(students);
    return fingerprint(students.map((student) => student.fiance.name));
  };
}

async function read(path: string): Promise<Work> {
  const files = loadAll(path);
  return async () => (await readProblem({ files })).problem.lists.studentIds.length;
}

async function parseOnly(path: string): Promise<Work> {
  const { default: Papa } = await import('papaparse');
  const files = loadAll(path);
  const parse = ({ name, bytes }: NamedBytes): number => {
    const text = new TextDecoder().decode(bytes);
    if (name.endsWith('.json')) return Object.keys(JSON.parse(text)).length;
    // Rows are not kept, which is the library's fastest way.
    let rows = 0;
    Papa.parse(text, { delimiter: ',', step: () => void rows++ });
    return rows;
  };
  return () => files.reduce((total, file) => total + parse(file), 0);
}

/** Egalitarian, plus the rank difference of each of 10,000 random pairs of students. */
async function twoStudentTerms(): Promise<Work> {
  const { lists } = await workloads.dense.make();
  const random = seededRandom(1);
  const anyone = (): number => Math.floor(random() * lists.studentIds.length);
  const terms = Array.from({ length: 10_000 }, () =>
    twoStudentCost(anyone(), anyone(), (first, second) => Math.abs(first.rank - second.rank)),
  );
  return () => minimize(Market.fromLists(lists), sum([egalitarian(), ...terms])).values[0];
}

async function sameSchool(): Promise<Work> {
  const { lists } = await workloads.district.make(1);
  const families = neighbourFamilies(lists.schoolIds.length, 50_000);
  return () => minimize(Market.fromLists(lists), siblingsApart(families)).values[0];
}

/** Theorem 7's reduction: two markets side by side, with a sibling and a class of each activity in each. */
async function sameActivity(
  kind: 'opposed' | 'irving-leather',
  size: number,
  timeLimit: number,
): Promise<Work> {
  const halves = await Promise.all([0, 1].map((seed) => generate(kind, { students: size, seed })));
  const joined = (side: 'preferences' | 'priorities'): Lists =>
    packLists(
      halves.flatMap(({ lists }, half) => rowsOf(lists[side]).map((row) => row.map((i) => i + half * size))),
    );
  const capacities = new Array<number>(2 * size).fill(1);
  const lists = { preferences: joined('preferences'), priorities: joined('priorities'), capacities };
  // The second market's classes are in a random order.
  const random = seededRandom(1);
  const tickets = Array.from({ length: size }, random);
  const drawn = [...tickets.keys()].sort((a, b) => tickets[a] - tickets[b]);
  const activities = [...tickets.keys(), ...drawn].map((activity) => `c${activity}`);
  const families = Array.from({ length: size }, (_, student) => [student, student + size]);
  return async () => {
    const options = { activities, timeLimit, solver: threadSolver() };
    const { together, bound, optimal } = await keepTogether(Market.fromLists(lists), families, options);
    return { value: together, note: `${together} together, ${optimal ? 'proven' : `bound ${bound}`}` };
  };
}

async function millionScenarios(): Promise<Work> {
  const { lists } = await generate('random', { students: 50 });
  const sample = sampled({ leaveStudents: 0.25, leaveSchools: 0.25 }, { count: 1_000_000 });
  return async () =>
    (await planFirstStage({ market: Market.fromLists(lists), lambda: LAMBDA }, sample)).value;
}

/** The paper's market, under a sampled tree. One of depth 1 is a flat list. */
async function tree(count: number, depth: number, branching: number): Promise<Work> {
  const { lists } = await generate('random', { students: 50 });
  const sample = sampled({ leaveStudents: 0.25, leaveSchools: 0.25 }, { count, depth, branching });
  return async () =>
    (await planFirstStage({ market: Market.fromLists(lists), lambda: LAMBDA }, sample)).value;
}

export const trials = {
  workload,
  cut,
  egalitarianOptimum,
  deferredAcceptance,
  read,
  parseOnly,
  twoStudentTerms,
  sameSchool,
  sameActivity,
  millionScenarios,
  tree,
  reserved,
  projects,
  afterTheMatch,
  improving,
  placing,
  siblingClaims,
  waiving,
  familiesOf,
  oneQueue,
  repeatedAcceptance,
  furtherDraws,
  chancesByJob,
  chancesByLibrary,
  severalSeats,
  national,
  costFlow,
};
