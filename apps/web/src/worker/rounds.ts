/** Works out an office's rounds as the commands do. */
import { InputError, type Problem, withLottery } from '@smcut/io';
import {
  type ExplainAllOptions,
  fill,
  type FillResult,
  formatSummary,
  type InfeasibleResult,
  type Policy,
  type Result,
  solve,
  type SolveResult,
  summarize,
} from '@smcut/jobs';
import { obstacleIn } from '../obstacles.js';
import { afterDraw } from '../policy.js';
import { type Course, dataAfter } from '../work.js';
import { earlierRoundOf, lotteryIn } from './earlier-round.js';
import { memory } from './memory.js';
import type { Progress } from './planner.js';
import { planOf, problemUnder } from './policies.js';
import { readOnce, under } from './read.js';
import { search } from './search.js';

export interface Offers {
  /** With the policy's rules in its lists. */
  readonly problem: Problem;
  readonly result: SolveResult | FillResult;
}

export type OnProgress = (progress: Progress) => void;

const offers = memory<Offers>(8);

/** The files as they stand in the last round. */
export const readingOf = (course: Course): ReturnType<typeof readOnce> =>
  readOnce(under(dataAfter(course), course.policy));

export function feasible<Found extends Result>(result: Found | InfeasibleResult): Found {
  if (result.kind === 'infeasible') throw new InputError(formatSummary(summarize(result)));
  return result;
}

/** Without a time limit a search does a fixed amount of work, so the command finds the same matching. */
export async function firstOffers(read: Problem, policy: Policy, onProgress?: OnProgress): Promise<Offers> {
  const { problem } = planOf(read, policy);
  const result = await solve(problem, {
    policy: afterDraw(policy),
    solver: search.solver,
    waitlists: !obstacleIn('waitlists', problem, policy),
    onProgress: ({ done }) => onProgress?.({ done, total: 1 }),
  });
  return { problem, result: feasible(result) };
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
  const { policy, rounds } = course;
  const round = rounds.at(-1);
  const before = round && (await offersOf({ ...course, rounds: rounds.slice(0, -1) }, onProgress));
  if (!round || !before) return firstOffers((await readingOf(course)).problem, policy, onProgress);
  const given = await problemUnder(dataAfter(course), policy);
  checkNobodyLeft(before.problem, given);
  const { tickets } = before.result;
  const problem = tickets?.length ? withLottery(given, lotteryIn(tickets, given), policy.lottery) : given;
  const { declines, reinstate, capacities } = round;
  const result = fill(problem, earlierRoundOf(before.result, problem), {
    declines,
    reinstate,
    capacities,
    policy: afterDraw(policy),
    waitlists: true,
  });
  return { problem, result };
}

export const offersOf = ({ data, policy, rounds }: Course, onProgress?: OnProgress): Promise<Offers> =>
  offers([data, policy, rounds], () => work({ data, policy, rounds }, onProgress));

const NO_PAIRS = { students: new Int32Array(), schools: new Int32Array() };

/** What explains the last round's seats. Forced and forbidden pairs had their say when the seats were given. */
export async function subjectOf(course: Course): Promise<[Problem, ExplainAllOptions]> {
  const { result, problem } = await offersOf(course);
  const round = earlierRoundOf(result, problem);
  return [
    { ...problem, forced: NO_PAIRS, forbidden: NO_PAIRS },
    { given: round.schools, round },
  ];
}
