/** What a rule would do with the data. */
import { type Problem, withLottery } from '@smcut/io';
import type { Policy, SolveResult } from '@smcut/jobs';
import { counted, figure } from '@smcut/report';
import { byStudent } from '../by-student.js';
import { amended, plainOf, without } from '../policy.js';
import type { Data } from '../work.js';
import { familiesTogether } from './families.js';
import { read, readOnce, under } from './read.js';
import { firstOffers, type Offers, offersOf, type OnProgress } from './rounds.js';
import { seatsOf } from './seats.js';

/** One change to deferred acceptance under the policy's rules and lottery. */
export interface Trial {
  readonly change?: Policy;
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

function withoutLimits(problem: Problem): Problem {
  const { supervisors, studentIds } = problem.lists;
  if (!supervisors) return problem;
  const capacities = Int32Array.from(supervisors.capacities, () => studentIds.length);
  return { ...problem, lists: { ...problem.lists, supervisors: { ...supervisors, capacities } } };
}

function allEqual(problem: Problem, { lottery }: Policy): Problem {
  const { priorities } = problem.lists;
  const ranks = new Int32Array(priorities.items.length).fill(1);
  const lists = { ...problem.lists, priorities: { ...priorities, ranks } };
  return withLottery({ ...problem, lists }, undefined, lottery);
}

/** Worse than any rank, and worse again. */
const [UNLISTED, NO_SEAT] = [2 ** 24, 2 ** 36];

/** For each student, the sum over their seats. */
function ranksIn({ problem, result }: Offers): number[] {
  return byStudent(seatsOf(problem, result)).map((own) =>
    own.reduce((sum, { rank, school }) => sum + (rank ?? (school === null ? NO_SEAT : UNLISTED)), 0),
  );
}

function luckIn(trial: Offers, base: Offers): Total[] {
  const [now, before] = [trial, base].map(({ result }) => {
    const counts = (result as SolveResult).luck?.firstChoices.slice(1);
    return counts?.reduce((sum, students) => sum + students, 0);
  });
  if (now === undefined || before === undefined) return [];
  return [{ text: `${counted(now, 'student')} with a first choice at least once`, change: now - before }];
}

function familiesIn(trial: Offers, base: Offers): Total[] {
  const before = familiesTogether(base);
  return familiesTogether(trial).map(({ where, families }, index) => ({
    text: `${counted(families, 'family', 'families')} ${where}`,
    change: families - before[index].families,
  }));
}

function totalsOf(trial: Offers, base: Offers): Total[] {
  const [now, before] = [trial, base].map(({ result: { standing } }) => ({
    placed: standing.matched,
    firsts: standing.rankCounts[0] ?? 0,
  }));
  const placed = base.result.market.needs === undefined ? 'placed' : 'seats given';
  return [
    { text: `${figure(now.placed)} ${placed}`, change: now.placed - before.placed },
    { text: counted(now.firsts, 'first choice'), change: now.firsts - before.firsts },
    ...luckIn(trial, base),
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
      : `Of “${group}”, ${figure(placed)} placed and ${counted(firstChoices, 'first choice')}; ` +
        `with no reserves, ${figure(open.placed)} and ${figure(open.firstChoices)}.`,
  );
}

async function offersIn(
  data: Data,
  plain: Policy,
  { change = {}, lift }: Trial,
  onProgress: OnProgress,
): Promise<Offers> {
  const policy = amended(plain, change);
  if (change.lottery) return firstOffers((await read(under(data, policy))).problem, policy);
  if (!lift) return offersOf({ data, policy, rounds: [] }, onProgress);
  const { problem } = await readOnce(under(data, policy));
  return lift === 'supervisors'
    ? firstOffers(withoutLimits(problem), policy)
    : firstOffers(allEqual(problem, policy), without(policy, ['priority']));
}

export async function forecast(
  data: Data,
  policy: Policy,
  asked: Trial,
  onProgress: OnProgress,
): Promise<Prospect> {
  // A limit that only the option can meet must not keep it from being compared.
  const base = await offersOf({ data, policy: without(plainOf(policy), ['maxRank']), rounds: [] });
  const trial = await offersIn(data, plainOf(policy), asked, onProgress);
  return {
    totals: totalsOf(trial, base),
    remarks: [...changesIn(trial, base), ...(asked.groups ? groupsIn(trial) : [])],
  };
}
