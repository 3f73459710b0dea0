/** Works out an office's rounds as the commands do: each starts from the table that the last one wrote. */
import { InputError, type MatchingFile, type Problem, readMatching, withLottery, writeCsv } from '@smcut/io';
import {
  type ExplainAllOptions,
  fill,
  type FillResult,
  formatSummary,
  solve,
  type SolveResult,
  summarize,
  tablesOf,
} from '@smcut/jobs';
import { claimOptionsOf, type Course, dataAfter, type Policy, solveOptionsOf } from '../work.js';
import { readOnce } from './read.js';
import { memory } from './memory.js';
import type { Progress } from './planner.js';
import { search } from './search.js';

export interface Offers {
  readonly problem: Problem;
  readonly result: SolveResult | FillResult;
}

export type OnProgress = (progress: Progress) => void;

const offers = memory<Offers>(8);

/** The files as they stand in the last round. */
export const readingOf = (course: Course): ReturnType<typeof readOnce> => readOnce(dataAfter(course));

/** Without a time limit a search does a fixed amount of work, so the command finds the same matching. */
export async function firstOffers(
  problem: Problem,
  policy: Policy,
  onProgress?: OnProgress,
): Promise<Offers> {
  const result = await solve(problem, {
    ...solveOptionsOf(policy),
    solver: search.solver,
    waitlists: true,
    onProgress: ({ done }) => onProgress?.({ done, total: 1 }),
  });
  if (result.kind === 'infeasible') throw new InputError(formatSummary(summarize(result)));
  return { problem, result };
}

async function readBack({ result, problem }: Offers, into = problem): Promise<MatchingFile> {
  return readMatching({ name: 'the last round', bytes: await writeCsv(tablesOf(result, problem)[0]) }, into);
}

function checkNobodyLeft(before: Problem, now: Problem): void {
  const present = new Set(now.lists.studentIds);
  const gone = before.lists.studentIds.filter((id) => !present.has(id));
  if (gone.length === 0) return;
  throw new InputError(
    `The newer file lacks ${gone.length} of the earlier applicants, such as ${JSON.stringify(gone[0])}. ` +
      'It must hold everyone, also those who have declined.',
  );
}

async function work(course: Course, onProgress?: OnProgress): Promise<Offers> {
  const { data, policy, rounds } = course;
  const round = rounds.at(-1);
  const before = round && (await offersOf({ ...course, rounds: rounds.slice(0, -1) }, onProgress));
  const { problem: given } = await readingOf(course);
  if (!round || !before) return firstOffers(given, policy, onProgress);
  checkNobodyLeft(before.problem, given);
  const earlier = await readBack(before, given);
  const { tieBreak, seed, familyLottery } = data.settings;
  const problem = earlier.lottery
    ? withLottery(given, earlier.lottery, { tieBreak, seed, familyLottery })
    : given;
  const { declines, capacities } = round;
  const result = fill(problem, earlier, { declines, capacities, ...claimOptionsOf(policy), waitlists: true });
  return { problem, result };
}

export const offersOf = ({ data, policy, rounds }: Course, onProgress?: OnProgress): Promise<Offers> =>
  offers([data, policy, rounds], () => work({ data, policy, rounds }, onProgress));

const NO_PAIRS = { students: new Int32Array(), schools: new Int32Array() };

/** What explains the last round's seats. Forced and forbidden pairs had their say when the seats were given. */
export async function subjectOf(course: Course): Promise<[Problem, ExplainAllOptions]> {
  const last = await offersOf(course);
  const round = await readBack(last);
  const weak = ['improve', 'most-placed'].includes(course.policy.method);
  return [
    { ...last.problem, forced: NO_PAIRS, forbidden: NO_PAIRS },
    { given: round.schools, round, weak, ...claimOptionsOf(course.policy) },
  ];
}
