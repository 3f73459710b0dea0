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

/** Markets with seats for about half the students, in which every vacancy draws on one long queue. */
const crowded = {
  reserve: (students: number) =>
    generate('random', { students, schools: 1, capacity: students / 2, reserves: 1 }),
  supervisor: (students: number) =>
    generate('random', { students, schools: students / 4, capacity: 2, listLength: 10, supervisors: 1 }),
};

/** In `fill`, every tenth student declines. */
export async function oneQueue(
  shape: keyof typeof crowded,
  students: number,
  job: 'fill' | 'solve',
): Promise<Work> {
  const problem = await crowded[shape](students);
  if (job === 'solve') return () => minimize(marketOf(problem), egalitarian()).values[0];
  const matching = studentOptimalMatching(marketOf(problem));
  const declines = [...matching.schools.keys()].filter((student) => student % 10 === 0);
  return () => {
    const { length } = fill(matching, { declines }).offers;
    return { value: length, note: `${length.toLocaleString('en')} offers` };
  };
}
