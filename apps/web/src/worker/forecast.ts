/** What a rule would do with the data. */
import { type Problem, withLottery } from '@smcut/io';
import type { SolveResult } from '@smcut/jobs';
import { counted, figure } from '@smcut/report';
import type { Data, Policy, Settings } from '../work.js';
import { read } from './read.js';
import { firstOffers, type Offers, offersOf, type OnProgress } from './rounds.js';
import { seatsOf } from './seats.js';

/** One change to deferred acceptance under the data's settings. */
export interface Trial {
  readonly settings?: Settings;
  readonly policy?: Policy;
  readonly lift?: 'supervisors' | 'priorities';
  /** Also tell how each reserve's group fares. */
  readonly groups?: boolean;
}

interface Total {
  readonly text: string;
  /** Beside deferred acceptance. More is better. */
  readonly change: number;
}

export interface Prospect {
  readonly totals: readonly Total[];
  readonly remarks: readonly string[];
}

const PLAIN: Policy = { method: 'plain' };

function withoutLimits(problem: Problem): Problem {
  const { supervisors, studentIds } = problem.lists;
  if (!supervisors) return problem;
  const capacities = Int32Array.from(supervisors.capacities, () => studentIds.length);
  return { ...problem, lists: { ...problem.lists, supervisors: { ...supervisors, capacities } } };
}

function allEqual(problem: Problem, settings: Settings): Problem {
  const { priorities } = problem.lists;
  const ranks = new Int32Array(priorities.items.length).fill(1);
  const lists = { ...problem.lists, priorities: { ...priorities, ranks } };
  return withLottery({ ...problem, lists }, undefined, settings);
}

function ranksIn({ problem, result }: Offers): number[] {
  return seatsOf(problem, result.matching).map(({ rank }) => rank ?? Infinity);
}

function familiesIn({ result }: Offers, base: Offers): Total[] {
  const { siblingPriority } = result as SolveResult;
  const now = siblingPriority?.after.families ?? result.standing.siblingsTogether;
  const before = siblingPriority?.before.families ?? base.result.standing.siblingsTogether;
  if (now === null || before === null) return [];
  const where = siblingPriority?.by === 'activity' ? 'on one campus' : 'at one school';
  return [{ text: `${counted(now, 'family', 'families')} ${where}`, change: now - before }];
}

function totalsOf(trial: Offers, base: Offers): Total[] {
  const [now, before] = [trial, base].map(({ result: { standing } }) => ({
    placed: standing.matched,
    firsts: standing.rankCounts[0] ?? 0,
  }));
  return [
    { text: `${figure(now.placed)} placed`, change: now.placed - before.placed },
    { text: counted(now.firsts, 'first choice'), change: now.firsts - before.firsts },
    ...familiesIn(trial, base),
  ];
}

function changesIn(trial: Offers, base: Offers): string[] {
  if (trial === base) return [];
  const [is, was] = [trial, base].map(ranksIn);
  const better = is.filter((rank, student) => rank < was[student]).length;
  const worse = is.filter((rank, student) => rank > was[student]).length;
  const { unmetClaims = [] } = trial.result as SolveResult;
  return [
    better + worse > 0
      ? `${counted(better, 'student')} better off, ${worse > 0 ? figure(worse) : 'none'} worse off.`
      : 'Nobody gains or loses.',
    ...(unmetClaims.length > 0 ? [`${counted(unmetClaims.length, 'claim')} not met.`] : []),
  ];
}

function groupsIn({ result }: Offers): string[] {
  return (result.reserveGroups ?? []).flatMap(({ group, placed, firstChoices, withoutReserves: open }) =>
    group === null
      ? []
      : `Of “${group}”, ${figure(placed)} are placed and ${figure(firstChoices)} have their first choice; ` +
        `with no reserves, ${figure(open.placed)} and ${figure(open.firstChoices)}.`,
  );
}

export async function forecast(
  data: Data,
  { settings, policy = PLAIN, lift, groups }: Trial,
  onProgress: OnProgress,
): Promise<Prospect> {
  const base = await offersOf({ data, policy: PLAIN, rounds: [] });
  const changed = settings && (await read({ ...data, settings: { ...data.settings, ...settings } })).problem;
  const other = lift
    ? { supervisors: withoutLimits, priorities: allEqual }[lift](base.problem, data.settings)
    : changed;
  const trial = await (other
    ? firstOffers(other, policy)
    : offersOf({ data, policy, rounds: [] }, onProgress));
  return {
    totals: totalsOf(trial, base),
    remarks: [...changesIn(trial, base), ...(groups ? groupsIn(trial) : [])],
  };
}
