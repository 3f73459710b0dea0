import { type SupervisedLists, sortTies } from '@smcut/lattice';
import { keyByEntry, placesOf, sortRankers } from '../rankers.js';

export const idsOf = (ids: readonly string[] | undefined, count: number): readonly string[] =>
  ids ?? Array.from({ length: count }, (_, index) => String(index));
export const studentIdsOf = (lists: SupervisedLists): readonly string[] =>
  idsOf(lists.studentIds, lists.preferences.start.length - 1);
export const largest = (values: Float64Array): number =>
  values.reduce((most, value) => (value > most ? value : most), 0);

/** What the layers so far have decided. `order` is there while one order of the students serves all schools. */
export interface State {
  lists: SupervisedLists;
  order?: Int32Array;
  numbers?: Float64Array;
}

/** Numbers that repeat the order by themselves: a blank follows the largest, and equal ones get fractions. */
function distinct(numbers: Float64Array, order: Int32Array): Float64Array {
  const result = numbers.slice();
  let last = largest(numbers);
  for (let first = 0, end = 1; first < order.length; first = end++) {
    const number = numbers[order[first]];
    if (Number.isNaN(number)) result[order[first]] = last = Math.floor(last) + 1;
    while (numbers[order[end]] === number) end++;
    const room = Math.min(1, (numbers[order[end]] ?? NaN) - number || 1);
    const step = 10 ** Math.floor(Math.log10(room / (end - first)));
    for (let i = first + 1; i < end; i++)
      result[order[i]] = Number((number + (i - first) * step).toPrecision(15));
  }
  return result;
}

export function sortByStudent(state: State, numbers: Float64Array, isOneOrder: boolean): void {
  const places = placesOf(numbers);
  state.lists = sortRankers(state.lists, (student) => places[student]);
  if (!isOneOrder) return;
  const earlier = state.order ?? Int32Array.from(numbers.keys());
  const everyone = {
    start: Int32Array.of(0, earlier.length),
    items: earlier,
    ranks: new Int32Array(earlier.length),
  };
  state.order = sortTies(everyone, (student) => places[student]).items;
  state.numbers = distinct(numbers, state.order);
}

export function sortByEntry(state: State, numbers: Float64Array): void {
  state.lists = sortRankers(state.lists, keyByEntry(state.lists, placesOf(numbers)));
  state.order = state.numbers = undefined;
}
