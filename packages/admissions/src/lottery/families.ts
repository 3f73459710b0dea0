import { numberOfId } from '@smcut/lattice';
import { sortRankers } from '../rankers.js';
import { sortByStudent, type State, studentIdsOf } from './layers.js';

export interface Kin {
  /** Groups of students, by index. They may overlap. */
  readonly siblings?: readonly ArrayLike<number>[];
  /** For each school, its activity or null. */
  readonly activities?: readonly (string | null)[];
}

/** For each student, the member with the least id among all whom sibling groups link them to. */
function headsOf(ids: readonly string[], siblings: readonly ArrayLike<number>[]): Int32Array {
  const heads = Int32Array.from(ids.keys());
  const headOf = (student: number): number => {
    while (heads[student] !== student) student = heads[student] = heads[heads[student]];
    return student;
  };
  for (const group of siblings) {
    for (let i = 1; i < group.length; i++) {
      const [a, b] = [headOf(group[0]), headOf(group[i])];
      heads[a] = heads[b] = ids[a] < ids[b] ? a : b;
    }
  }
  return heads.map((_, student) => headOf(student));
}

/** Gives each newcomer to saved numbers one just behind their family's, if that has any. */
export function joinFamilies(
  saved: Float64Array,
  ids: readonly string[],
  { siblings = [] }: Kin,
): Float64Array {
  const heads = headsOf(ids, siblings);
  const lastOf = new Float64Array(saved.length).fill(-Infinity);
  saved.forEach((number, student) => number > lastOf[heads[student]] && (lastOf[heads[student]] = number));
  return saved.map((number, student) => {
    const last = lastOf[heads[student]];
    if (!Number.isNaN(number) || last === -Infinity) return number;
    const next = saved.reduce((least, other) => (other > last && other < least ? other : least), last + 1);
    return Number(((last + next) / 2).toPrecision(15));
  });
}

export function drawFamilies(state: State, { siblings = [], activities = [] }: Kin, seed: number): void {
  const ids = studentIdsOf(state.lists);
  const heads = headsOf(ids, siblings);
  const { order, numbers } = state;
  if (order) {
    const places = new Float64Array(order.length);
    order.forEach((student, place) => (places[student] = numbers?.[student] ?? place + 1));
    sortByStudent(
      state,
      places.map((_, student) => places[heads[student]]),
      true,
    );
    if (!numbers) state.numbers = undefined;
    return;
  }
  const seedAt = (ranker: number): number =>
    numberOfId(seed, activities[ranker] ? `=${activities[ranker]}` : `#${ranker}`);
  let [current, own] = [-1, 0];
  state.lists = sortRankers(state.lists, (student, ranker) => {
    if (ranker !== current) [current, own] = [ranker, seedAt(ranker)];
    return numberOfId(own, ids[heads[student]]);
  });
}
