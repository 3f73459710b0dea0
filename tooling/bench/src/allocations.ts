// Trials of several seats, couples, and the flow behind a best allocation.
import { readFileSync } from 'node:fs';
import { matchCouples, withCouples } from '@smcut/couples';
import { minimumCostFlow } from '@smcut/flow';
import { generate } from '@smcut/jobs';
import { type Lists, Market, seededRandom, studentOptimalMatching } from '@smcut/lattice';
import { egalitarian, minimize } from '@smcut/representability';
import type { Work } from './trials.js';
import { neighbourFamilies } from './workloads.js';

/** 100,000 students with lists of 12. The schools' seats grow with the need. */
export async function severalSeats(need: number): Promise<Work> {
  const { lists } = await generate('city', { students: 100_000 });
  const capacities = Array.from(lists.capacities, (seats) => seats * need);
  const needs = new Int32Array(lists.studentIds.length).fill(need);
  return () => minimize(Market.fromLists({ ...lists, capacities, needs }), egalitarian()).values[0];
}

/** Each programme ranks its applicants by their merit, plus its own view of them, which counts half as much. */
function byMerit({ start, items }: Lists, students: number): void {
  const random = seededRandom(1);
  const merits = Float64Array.from({ length: students }, random);
  const scores = new Float64Array(students);
  for (let school = 0; school + 1 < start.length; school++) {
    const applicants = items.subarray(start[school], start[school + 1]);
    for (const student of applicants) scores[student] = merits[student] + random() / 2;
    applicants.sort((a, b) => scores[b] - scores[a]);
  }
}

/**
 * 40,000 applicants and 5,000 programmes of seven posts. A couple lists 30 pairs, by the sum of their two ranks. Where
 * lists are `local`, a quarter of the applicants in some regions are in couples, and often displace their own partners.
 */
export async function national(count: number, reach: 'national' | 'local'): Promise<Work> {
  const [students, schools] = [40_000, 5000];
  const shape = { students, schools, capacity: 7, listLength: 12 };
  const { lists } = await generate(reach === 'local' ? 'city' : 'random', shape);
  byMerit(lists.priorities, students);
  if (count === 0) return () => studentOptimalMatching(Market.fromLists(lists)).schools.length;
  const { start, items } = lists.preferences;
  const couples = neighbourFamilies(schools, count).map((members) => {
    const [first, second] = members.map((member) => [...items.subarray(start[member], start[member + 1])]);
    const pairs = first.flatMap((one, i) => second.map((other, j) => ({ pair: [one, other], sum: i + j })));
    const best = pairs.sort((a, b) => a.sum - b.sum).slice(0, 30);
    return { members, preferences: best.map(({ pair }) => pair) };
  });
  return async () => {
    const { blocking } = await matchCouples(withCouples(Market.fromLists(lists), couples));
    return { value: blocking.length, note: `${blocking.length} blocking` };
  };
}

/** The best allocation with lists of 10, as a DIMACS minimum-cost flow. The last node takes everyone. */
export async function allocationNetwork(students: number, schools: number): Promise<string> {
  const { preferences, capacities } = (await generate('city', { students, schools, listLength: 10 })).lists;
  const [sink, unplacedCost] = [students + schools + 1, 1000];
  const arcs = Array.from(capacities, (seats, school) => `a ${students + school + 1} ${sink} 0 ${seats} 0`);
  const supplies = [`n ${sink} ${-students}`];
  for (let student = 0; student < students; student++) {
    supplies.push(`n ${student + 1} 1`);
    preferences.items
      .subarray(preferences.start[student], preferences.start[student + 1])
      .forEach((school, rank) => arcs.push(`a ${student + 1} ${students + school + 1} 0 1 ${rank + 1}`));
    arcs.push(`a ${student + 1} ${sink} 0 1 ${unplacedCost}`);
  }
  return [`p min ${sink} ${arcs.length}`, ...supplies, ...arcs, ''].join('\n');
}

export async function costFlow(path: string): Promise<Work> {
  const lines = readFileSync(path, 'utf8')
    .split('\n')
    .map((line) => line.split(' '));
  const supplies = new Float64Array(Number(lines[0][2]));
  for (const [kind, node, supply] of lines) if (kind === 'n') supplies[Number(node) - 1] = Number(supply);
  const arcs = lines.filter(([kind]) => kind === 'a');
  const column = (place: number, less = 0): Int32Array =>
    Int32Array.from(arcs, (arc) => Number(arc[place]) - less);
  const network = {
    supplies,
    tails: column(1, 1),
    heads: column(2, 1),
    capacities: column(4),
    costs: column(5),
  };
  return () => minimumCostFlow(network)?.cost ?? NaN;
}
