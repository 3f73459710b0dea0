// Ties are broken in layers. Each sorts the ties again, and what it leaves equal stays as the one before
// had it: first the draw, then the families' draw, then given numbers, and last a saved lottery.
import {
  breakTies,
  type Lottery,
  refuseNearMisses,
  type SupervisedLists,
  type TieOptions,
} from '@smcut/lattice';
import { RulesError } from '../errors.js';
import { byEntry, requireOneNumber } from '../priorities.js';
import { keyByEntry, mapRankers } from '../rankers.js';
import { type Admissions, reordered, type Rules } from '../rules.js';
import { drawFamilies, joinFamilies, type Kin } from './families.js';
import { sortByEntry, sortByStudent, type State, studentIdsOf } from './layers.js';
import { newcomersTo, restoreSchoolSide, restoreStudentSide, type SavedLottery } from './saved.js';

export interface LotteryOptions extends TieOptions {
  /** Gives siblings one draw: under `multiple`, one at each activity. @defaultValue false */
  readonly familyLottery?: boolean;
}

export interface Drawn {
  readonly lists: SupervisedLists;
  /** Applications follow their entries, if students' own ties were put in another order. */
  readonly rules?: Rules;
  /** Null if nothing was tied, or ties were left as listed. */
  readonly lottery: OfficeLottery | null;
}

export interface OfficeLottery extends Lottery {
  /** `given`: students' own numbers settled every tie of the schools. `partly given`: a draw settled the rest. */
  readonly source?: 'given' | 'partly given' | 'saved';
  /** Whether siblings shared a draw. */
  readonly families?: boolean;
  /** How many students a saved lottery lacked, and were given a number. */
  readonly newcomers?: number;
}

/** Whether the numbers leave no two applicants of one tie equal or blank. */
function settlesAll(lists: SupervisedLists, rules: Rules): boolean {
  const own = rules.applications?.lottery ? null : rules.students?.lottery;
  if (own && !own.includes(NaN) && new Set(own).size === own.length) return true;
  const key = keyByEntry(lists, byEntry(lists, rules, 'lottery'));
  let settled = true;
  mapRankers(lists, (ranked, first) => {
    const { start, items, ranks } = ranked;
    for (let list = 0; ranks && list + 1 < start.length; list++) {
      for (let slot = start[list] + 1; slot < start[list + 1]; slot++) {
        const [before, own] = [key(items[slot - 1], first + list), key(items[slot], first + list)];
        if (ranks[slot] === ranks[slot - 1] && own !== Infinity && !(before < own)) settled = false;
      }
    }
    return ranked;
  });
  return settled;
}

/** For each entry of `after`, the entry of the same pair in `before`. Null if they are in the same order. */
function formerEntries(before: SupervisedLists, after: SupervisedLists): Int32Array | null {
  const [was, is] = [before.preferences, after.preferences];
  if (was.items === is.items) return null;
  const entryAt = new Int32Array(before.capacities.length);
  const former = new Int32Array(is.items.length);
  for (let student = 0; student + 1 < is.start.length; student++) {
    for (let entry = is.start[student]; entry < is.start[student + 1]; entry++)
      entryAt[was.items[entry]] = entry;
    for (let entry = is.start[student]; entry < is.start[student + 1]; entry++)
      former[entry] = entryAt[is.items[entry]];
  }
  return former;
}

/**
 * Breaks every tie: by a saved lottery if there is one, then by given numbers, and last by a draw. Tied
 * students keep their shared rank. Newcomers to a saved lottery disturb nobody's order.
 */
export function drawLottery(
  drawing: Admissions & Kin,
  options: LotteryOptions = {},
  saved?: SavedLottery,
): Drawn {
  refuseNearMisses(options, ['tieBreak', 'seed', 'familyLottery'], RulesError);
  const { lists: given, rules = {} } = drawing;
  const { tieBreak = 'single', seed = 0, familyLottery = false } = options;
  const hasNumbers = Boolean(rules.students?.lottery ?? rules.applications?.lottery);
  if (familyLottery && (hasNumbers || tieBreak === 'listed')) {
    throw new RulesError(
      `\`familyLottery\` draws numbers, and so cannot be combined with ${hasNumbers ? 'given lottery numbers' : '`tieBreak: listed`'}`,
      {
        code: 'rules-conflict',
        option: 'familyLottery',
      },
    );
  }
  const drawn = breakTies(given, { tieBreak, seed });
  if (!hasNumbers && !familyLottery && !saved && !rules.applications)
    return { ...drawn, rules: drawing.rules };

  // Entries keep their first order until the end, as the numbers go by entry.
  const state: State = {
    lists: { ...drawn.lists, preferences: given.preferences },
    order: drawn.lottery?.studentOrder,
    numbers: drawn.lottery?.numbers,
  };
  if (familyLottery) drawFamilies(state, drawing, seed);
  if (rules.applications?.lottery) {
    const numbers = byEntry(given, rules, 'lottery');
    requireOneNumber(given, numbers, 'lottery numbers');
    sortByEntry(state, numbers);
  } else if (rules.students?.lottery) sortByStudent(state, rules.students.lottery, tieBreak !== 'multiple');
  const settled = hasNumbers && settlesAll(state.lists, rules);
  const students =
    familyLottery && saved?.students
      ? joinFamilies(saved.students, studentIdsOf(given), drawing)
      : saved?.students;
  if (saved) restoreSchoolSide(state, { ...saved, students }, rules, seed);
  const restored = saved && (saved.schools ?? saved.atStudent);
  const lists = restored
    ? restoreStudentSide(state.lists, saved, seed)
    : { ...state.lists, preferences: drawn.lists.preferences };

  const former = rules.applications && formerEntries(given, lists);
  const source = saved ? 'saved' : hasNumbers ? (settled ? 'given' : 'partly given') : undefined;
  const isOneOrder = state.order !== undefined || !given.priorities.ranks;
  const lottery: OfficeLottery = {
    tieBreak:
      isOneOrder && tieBreak !== 'multiple' ? (tieBreak === 'by-id' ? tieBreak : 'single') : 'multiple',
    seed,
    studentOrder: state.order,
    schoolOrder: restored ? undefined : drawn.lottery?.schoolOrder,
    ...(state.numbers && { numbers: state.numbers }),
    ...(source && { source }),
    ...(familyLottery && { families: true }),
    ...(saved && { newcomers: newcomersTo(saved, given) }),
  };
  return {
    lists,
    rules:
      former && rules.applications
        ? { ...rules, applications: reordered(rules.applications, former) }
        : drawing.rules,
    lottery: drawn.lottery || (tieBreak === 'listed' && source) ? lottery : null,
  };
}
