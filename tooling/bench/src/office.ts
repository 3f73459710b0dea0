// Trials of an office's rules, and of the week after the match.
import { fill, marketOf, waitlistsOf } from '@smcut/admissions';
import { generate } from '@smcut/jobs';
import { Market, studentOptimalMatching } from '@smcut/lattice';
import { egalitarian, minimize } from '@smcut/representability';
import type { Work } from './trials.js';
import { workloads } from './workloads.js';

/** `district`, with four tiers, lottery numbers and two reserves at every school. */
export async function reserved(reserveRule: 'minimum' | 'over-and-above'): Promise<Work> {
  const { lists, rules } = await generate('city', { students: 300_000, tiers: 4, reserves: 2 });
  return () => minimize(marketOf({ lists, rules: { ...rules, reserveRule } }), egalitarian()).values[0];
}

/** Without supervisors, the projects keep their lists. */
export async function projects(supervised: boolean): Promise<Work> {
  const shape = { students: 20_000, schools: 10_000, capacity: 2, listLength: 10, supervisors: 2000 };
  const { supervisors, ...plain } = (await generate('random', shape)).lists;
  return () =>
    minimize(Market.fromLists(supervised ? { ...plain, supervisors } : plain), egalitarian()).values[0];
}

export async function afterTheMatch(job: 'fill' | 'waitlists'): Promise<Work> {
  const matching = studentOptimalMatching(marketOf(await workloads.district.make(1)));
  if (job === 'waitlists')
    return () => waitlistsOf(matching).reduce((names, { waiting }) => names + waiting.length, 0);
  const declines = [...matching.schools.keys()].filter((student) => student % 100 === 0);
  return () => fill(matching, { declines }).offers.length;
}
