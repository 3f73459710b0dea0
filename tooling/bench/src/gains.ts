// Trials of using the ties, of waivers, and of sibling priority.
import { marketOf } from '@smcut/admissions';
import { threadSolver } from '@smcut/exact/threads';
import { withLottery } from '@smcut/io';
import { compare, generate, siblings, solve } from '@smcut/jobs';
import { checkStability, Market, type Matching, seededRandom, Sublattice } from '@smcut/lattice';
import { egalitarian, minimize } from '@smcut/representability';
import { siblingPriority } from '@smcut/siblings';
import { improve, mostPlaced } from '@smcut/ties';
import { waive } from '@smcut/waivers';
import { kiraly } from './kiraly.js';
import type { Finding, Work } from './trials.js';
import { solveWeakProgram } from './weak-program.js';
import { neighbourFamilies, workloads } from './workloads.js';

function checked(matching: Matching): Matching {
  if (checkStability(matching, { weak: true }).stable) return matching;
  throw new Error('the matching is not weakly stable');
}

export async function improving(students: number, isImproved: boolean): Promise<Work> {
  const city = await generate('city', { students, tiers: 4 });
  const tiered = { ...city, rules: { ...city.rules, students: { tier: city.rules?.students?.tier } } };
  const problem = withLottery(tiered, undefined, { tieBreak: 'multiple' });
  return () => {
    const start = checked(Sublattice.of(marketOf(problem)).studentOptimal);
    if (!isImproved) return start.size;
    const { matching, gained } = improve(start);
    return { value: checked(matching).size, note: `${gained.length.toLocaleString('en')} gain` };
  };
}

export async function siblingClaims(): Promise<Work> {
  const { lists } = await workloads.district.make(1);
  const families = neighbourFamilies(lists.schoolIds.length, 50_000);
  return () => {
    const { length } = siblingPriority(Market.fromLists(lists), families).unmetClaims;
    return { value: length, note: `${length} claims unmet` };
  };
}

/** Everyone in `district` consents. */
export async function waiving(goal: 'top' | 'egalitarian'): Promise<Work> {
  const { lists } = await workloads.district.make(1);
  return () => {
    const { market, top, plain } = waive(Market.fromLists(lists));
    if (goal === 'egalitarian') return minimize(market, egalitarian()).values[0];
    let gained = 0;
    for (let student = 0; student < market.studentCount; student++)
      if (top.entries[student] !== plain.entries[student]) gained++;
    return { value: gained, note: `${gained.toLocaleString('en')} gain` };
  };
}

/** Half of a `city` of 10,000 have siblings, in families of one size. */
export async function familiesOf(size: number, job: 'siblings' | 'compare' | 'priority'): Promise<Work> {
  const families = Array.from({ length: 5000 / size }, (_, family) =>
    Int32Array.from({ length: size }, (_, member) => family * size + member),
  );
  const problem = { ...(await generate('city', { students: 10_000 })), siblings: families };
  const run = {
    siblings: () => siblings(problem),
    compare: () => compare(problem),
    priority: () => solve(problem, { siblingPriority: true }),
  }[job];
  return async () => {
    if ((await run()).kind === 'infeasible') throw new Error(`${job} found no matching`);
    return families.length;
  };
}

/** As many seats as students, who list four schools in two tiers and favour a few. Schools have ten tiers. */
function tiedMarket(studentCount: number): Market {
  const [capacity, listLength, tiers] = [20, 4, 10];
  const random = seededRandom(1);
  const schools = Array.from({ length: studentCount / capacity }, (_, school) => ({
    id: `b${school}`,
    capacity,
    priorities: Array.from({ length: tiers }, (): string[] => []),
  }));
  const students = Array.from({ length: studentCount }, (_, student) => {
    const [id, chosen] = [`a${student}`, new Set<(typeof schools)[number]>()];
    while (chosen.size < listLength) chosen.add(schools[Math.floor(random() ** 2 * schools.length)]);
    for (const { priorities } of chosen) priorities[Math.floor(random() * tiers)].push(id);
    const ids = Array.from(chosen, (school) => school.id);
    return { id, preferences: [ids.slice(0, listLength / 2), ids.slice(listLength / 2)] };
  });
  return Market.from({
    students,
    schools: schools.map((school) => ({
      ...school,
      priorities: school.priorities.filter((tie) => tie.length > 0),
    })),
  });
}

/** One run takes milliseconds, so it uses its time on fresh orders of proposal. */
function bestOfKiraly(market: Market, seconds: number): Matching {
  const [random, end] = [seededRandom(0), performance.now() + 1000 * seconds];
  let best = kiraly(market, random);
  while (performance.now() < end) {
    const next = kiraly(market, random);
    if (next.size > best.size) best = next;
  }
  return best;
}

export function placing(method: 'smcut' | 'Király' | 'HiGHS', students: number, seconds: number): Work {
  const market = tiedMarket(students);
  const find = {
    smcut: async () => (await mostPlaced(market, { timeLimit: seconds, solver: threadSolver() })).matching,
    Király: () => bestOfKiraly(market, seconds),
    HiGHS: () => solveWeakProgram(threadSolver(), market, seconds),
  }[method];
  return async (): Promise<Finding> => {
    const { size } = checked(await find());
    return { value: size, note: `${size.toLocaleString('en')} placed` };
  };
}
