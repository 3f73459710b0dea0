/** What a rule would do with the data, in sentences. */
import { type Problem, withLottery } from '@smcut/io';
import type { SolveResult } from '@smcut/jobs';
import { counted, figure } from '@smcut/report';
import type { Data, Policy, Settings } from '../work.js';
import { firstOffers, type Offers, offersOf } from './rounds.js';
import { read } from './load.js';
import { seatsOf } from './seats.js';

/** One change to deferred acceptance under the data's settings. */
export interface Trial {
  readonly settings?: Settings;
  readonly policy?: Policy;
  readonly lift?: 'supervisors' | 'priorities';
  /** Also tell how each reserve's group fares. */
  readonly groups?: boolean;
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

function shift(now: number, before: number): string {
  return now === before ? '' : ` (${now > before ? '+' : '−'}${figure(Math.abs(now - before))})`;
}

function familiesIn({ result }: Offers, base: Offers): string[] {
  const { siblingPriority, unmetClaims = [] } = result as SolveResult;
  const now = siblingPriority?.after.families ?? result.standing.siblingsTogether;
  const before = siblingPriority?.before.families ?? base.result.standing.siblingsTogether;
  if (now === null || before === null) return [];
  return [
    `${counted(now, 'family', 'families')} ${siblingPriority?.by === 'activity' ? 'on one campus' : 'at one school'}${shift(now, before)}`,
    ...(unmetClaims.length > 0 ? [`${counted(unmetClaims.length, 'claim')} not met`] : []),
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
): Promise<string> {
  const base = await offersOf({ data, policy: PLAIN, rounds: [] });
  const changed = settings && (await read({ ...data, settings: { ...data.settings, ...settings } })).problem;
  const other = lift
    ? { supervisors: withoutLimits, priorities: allEqual }[lift](base.problem, data.settings)
    : changed;
  const trial = await (other ? firstOffers(other, { policy }) : offersOf({ data, policy, rounds: [] }));
  const [was, is] = [base, trial].map(ranksIn);
  const better = is.filter((rank, student) => rank < was[student]).length;
  const worse = is.filter((rank, student) => rank > was[student]).length;
  const [before, now] = [base, trial].map(({ result: { standing } }) => ({
    placed: standing.matched,
    firsts: standing.rankCounts[0] ?? 0,
  }));
  const totals = [
    `${figure(now.placed)} placed${shift(now.placed, before.placed)}`,
    `${counted(now.firsts, 'first choice')}${shift(now.firsts, before.firsts)}`,
    ...familiesIn(trial, base),
  ];
  const changes =
    better + worse > 0
      ? `${counted(better, 'student')} better off, ${worse > 0 ? figure(worse) : 'none'} worse off.`
      : 'Nobody gains or loses.';
  return [
    `${totals.join(', ')}.`,
    ...(trial === base ? [] : [changes]),
    ...(groups ? groupsIn(trial) : []),
  ].join(' ');
}
