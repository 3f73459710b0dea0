import { type Lottery, type SupervisedLists, numberOfId, ownersOf, sortTies } from '@smcut/lattice';
import { entriesByRanker, keyByEntry, mapRankers } from '../rankers.js';
import type { Rules } from '../rules.js';
import { idsOf, largest, sortByStudent, type State, studentIdsOf } from './layers.js';

/** An earlier draw, by index. Lower is luckier, and NaN is for those who were not in it. */
export interface SavedLottery {
  /** For each student. */
  readonly students?: Float64Array;
  /** For each school, in students' ties. */
  readonly schools?: Float64Array;
  /** For each entry, the student's position in the list of the school or its supervisor. */
  readonly atSchool?: Float64Array;
  /** For each entry, the school's position in the student's list. */
  readonly atStudent?: Float64Array;
}

/** `numberOfId` is below this. */
const ID_NUMBERS = 1e11;

/** A newcomer keeps a given number, and otherwise draws one by id from the range of the saved ones. */
function withNewcomers(
  saved: Float64Array,
  ids: readonly string[],
  seed: number,
  given?: Float64Array,
): Float64Array {
  if (!saved.includes(NaN)) return saved;
  // Under a family lottery, not everyone has the number of their own id.
  const isById = saved.some((number, index) => Math.floor(number) === numberOfId(seed, ids[index]));
  const range = largest(saved) <= 1 ? 1 : largest(saved) + 1;
  const isGiven = given?.some((number, student) => number === saved[student]);
  return saved.map((number, index) => {
    if (!Number.isNaN(number)) return number;
    if (given && isGiven) return given[index];
    const drawn = numberOfId(seed, ids[index]);
    return isById ? drawn : Number(((drawn / ID_NUMBERS) * range).toPrecision(10));
  });
}

export function restoreSchoolSide(state: State, saved: SavedLottery, rules: Rules, seed: number): void {
  const { lists } = state;
  const ids = studentIdsOf(lists);
  if (saved.students)
    sortByStudent(state, withNewcomers(saved.students, ids, seed, rules.students?.lottery), true);
  const { atSchool } = saved;
  if (!atSchool) return;
  // Among the others of their tie, a newcomer goes where given numbers have put them, or else to a place drawn by id.
  const hasNumbers = Boolean(rules.students?.lottery ?? rules.applications?.lottery);
  const key = keyByEntry(lists, atSchool);
  state.order = state.numbers = undefined;
  state.lists = mapRankers(lists, (ranked, first) => {
    const { start, items, ranks } = ranked;
    const drawn = new Map<string, number>();
    for (let list = 0; ranks && list + 1 < start.length; list++) {
      for (let from = start[list], end = from; from < start[list + 1]; from = end) {
        while (end < start[list + 1] && ranks[end] === ranks[from]) end++;
        const keys = Array.from(items.subarray(from, end), (student) => key(student, first + list));
        const known = keys.filter(Number.isFinite).sort((a, b) => a - b);
        keys.forEach((own, i) => {
          if (!Number.isNaN(own) || known.length === 0) return;
          const place = hasNumbers
            ? keys.slice(0, i).filter(Number.isFinite).length + (i + 1) / (keys.length + 1)
            : (numberOfId(seed + first + list, ids[items[from + i]]) / ID_NUMBERS) * (known.length + 1);
          drawn.set(
            `${list} ${items[from + i]}`,
            (known[Math.floor(place) - 1] ?? known[0] - 1) + (place % 1),
          );
        });
      }
    }
    return sortTies(ranked, (student, list) => {
      const own = key(student, first + list);
      return Number.isNaN(own) ? (drawn.get(`${list} ${student}`) ?? 0) : own;
    });
  });
}

export function restoreStudentSide(
  lists: SupervisedLists,
  { schools, atStudent }: SavedLottery,
  seed: number,
): SupervisedLists {
  if (!schools && !atStudent) return lists;
  const { start, items, ranks } = lists.preferences;
  const numbers = schools && withNewcomers(schools, idsOf(lists.schoolIds, schools.length), seed);
  const keyOf = (entry: number): number => numbers?.[items[entry]] ?? atStudent?.[entry] ?? NaN;
  const entries = sortTies({ start, ranks, items: Int32Array.from(items.keys()) }, (entry) =>
    Number.isNaN(keyOf(entry)) ? Infinity : keyOf(entry),
  );
  return { ...lists, preferences: { start, ranks, items: entries.items.map((entry) => items[entry]) } };
}

export function newcomersTo({ students, atSchool }: SavedLottery, { preferences }: SupervisedLists): number {
  if (students || !atSchool) return students?.filter(Number.isNaN).length ?? 0;
  const known = new Set(ownersOf(preferences.start).filter((_, entry) => !Number.isNaN(atSchool[entry])));
  return new Set(ownersOf(preferences.start)).size - known.size;
}

/** The order that the lists now have, in the form in which it can be saved. Null if no lottery decided it. */
export function saveLottery({
  lists,
  lottery,
}: {
  lists: SupervisedLists;
  lottery: Lottery | null;
}): SavedLottery | null {
  if (!lottery) return null;
  const { start, items, ranks } = lists.preferences;
  const { studentOrder, numbers } = lottery;
  const students = numbers ?? (studentOrder && new Float64Array(studentOrder.length));
  if (students && !numbers) studentOrder?.forEach((student, place) => (students[student] = place + 1));
  const owners = ownersOf(ranks || !students ? start : Int32Array.of(0));
  return {
    students,
    atSchool: !students && lottery.tieBreak === 'multiple' ? positionsInRankers(lists, owners) : undefined,
    atStudent: ranks && Float64Array.from(items, (_, entry) => entry - start[owners[entry]] + 1),
  };
}

function positionsInRankers(lists: SupervisedLists, studentOf: Int32Array): Float64Array {
  const { preferences, priorities, supervisors } = lists;
  const schoolCount = lists.capacities.length;
  const entries = entriesByRanker(lists);
  const positions = new Float64Array(studentOf.length);
  const placeOf = new Float64Array(preferences.start.length - 1).fill(NaN);
  for (let ranker = 0; ranker + 1 < entries.start.length; ranker++) {
    const [{ start, items }, list] =
      ranker < schoolCount || !supervisors
        ? [priorities, ranker]
        : [supervisors.priorities, ranker - schoolCount];
    const listed = items.subarray(start[list], start[list + 1]);
    listed.forEach((student, place) => (placeOf[student] = place + 1));
    for (const entry of entries.items.subarray(entries.start[ranker], entries.start[ranker + 1]))
      positions[entry] = placeOf[studentOf[entry]];
    for (const student of listed) placeOf[student] = NaN;
  }
  return positions;
}
