import type { OfficeLottery, OfficeRules, ReserveRule } from '@smcut/admissions';
import type { Problem } from '@smcut/io';
import type { Market, Move, RankedLists, Sublattice } from '@smcut/lattice';
import { rulesInWords } from '../policy/words.js';

/** What every result says about its input. */
export interface Overview {
  readonly market: {
    readonly students: number;
    readonly schools: number;
    readonly seats: number;
    /** With several seats for a student, or periods: how many the students need in all. */
    readonly needs?: number;
    readonly periods?: number;
    readonly couples?: number;
  };
  /** Null when no tie had to be drawn. */
  readonly lottery: LotteryUsed | null;
  /** Present if the problem has any. */
  readonly rules?: RulesUsed;
}

export interface LotteryUsed extends Pick<
  OfficeLottery,
  'tieBreak' | 'seed' | 'source' | 'families' | 'newcomers'
> {
  /** Present where given numbers settled the schools' ties, and a draw the students' own. */
  readonly studentTies?: true;
}

export interface RulesUsed {
  /** What orders the applicants of schools that give no priorities, in turn. */
  readonly priorities: ('tier' | 'score' | 'rank')[];
  readonly reserves: { readonly rule: ReserveRule; readonly seats: number; readonly groups: string[] } | null;
  readonly supervisors: { readonly count: number; readonly seats: number } | null;
  /** Present under an office's own rules: each in words, in the order in which they count. */
  readonly policy?: { readonly part: keyof OfficeRules; readonly text: string }[];
}

/** How much the stable matchings of a market differ, before any constraint. */
export interface Room {
  readonly rotations: number;
  /** Students with more than one stable school. */
  readonly movableStudents: number;
  readonly stablePairs: number;
  /** In decimal. It is a lower bound unless `countIsExact`. */
  readonly stableMatchings: string;
  readonly countIsExact: boolean;
  /** Present if there are ties. Broken another way, they may have other stable matchings. */
  readonly hasTies?: true;
}

export interface Rotation {
  /** From 1. */
  readonly rotation: number;
  /** Earlier rotations that it needs. The whole order is the transitive closure. */
  readonly requires: number[];
  readonly moves: Move[];
}

const GLANCE = { rotations: 2000, budget: 20_000 };

function lotteryUsed({ lottery, lists }: Problem): LotteryUsed | null {
  if (!lottery) return null;
  const { tieBreak, seed, source, families, newcomers } = lottery;
  return {
    tieBreak,
    seed,
    ...(source && { source }),
    ...(families && { families }),
    ...(newcomers ? { newcomers } : {}),
    ...(source === 'given' && lists.preferences.ranks && { studentTies: true }),
  };
}

function rulesUsed({ rules = {}, lists: { supervisors } }: Problem): RulesUsed | undefined {
  const { students, applications, unranked, reserves = [], reserveRule: rule = 'minimum' } = rules;
  const priorities = (['tier', 'score', 'rank'] as const).filter(
    (name) => (students?.[name] ?? applications?.[name]) && (unranked?.includes(1) ?? true),
  );
  if (priorities.length + reserves.length === 0 && !supervisors && !rules.policy) return undefined;
  const groups = [...new Set(reserves.map(({ group }) => group))];
  return {
    priorities,
    reserves:
      groups.length > 0 ? { rule, seats: reserves.reduce((all, { seats }) => all + seats, 0), groups } : null,
    supervisors: supervisors
      ? {
          count: supervisors.ids.length,
          seats: Array.from(supervisors.capacities).reduce((all, seats) => all + seats, 0),
        }
      : null,
    ...(rules.policy && { policy: rulesInWords(rules.policy.stated) }),
  };
}

export function overviewOf(problem: Problem, { absent, capacities, seats: rows }: Market): Overview {
  const [rules, { periods, couples }] = [rulesUsed(problem), problem];
  const present = absent.length - (absent.includes(1) ? absent.reduce((count, away) => count + away) : 0);
  const needs = periods?.reduce((count, { preferences: { start } }) => count + new Set(start).size - 1, 0);
  return {
    market: {
      students: rows ? rows.start.subarray(0, -1).filter((row) => !absent[row]).length : present,
      schools: capacities.length,
      seats: capacities.reduce((seats, capacity) => seats + capacity, 0),
      ...(rows && { needs: present }),
      ...(periods && { needs, periods: periods.length }),
      ...(couples && { couples: couples.length }),
    },
    lottery: lotteryUsed(problem),
    ...(rules && { rules }),
  };
}

/** Whether some list has two items of one rank. */
export function isTied({ start, ranks }: RankedLists): boolean {
  for (let list = 0; ranks && list + 1 < start.length; list++)
    for (let item = start[list] + 1; item < start[list + 1]; item++)
      if (ranks[item] === ranks[item - 1]) return true;
  return false;
}

/** Without a budget, the matchings are counted only as far as that is quick. */
export function roomOf(lattice: Sublattice, budget?: number): Room {
  const { count: rotations, firstEntries, moveStudent } = lattice.poset;
  // Eliminating the rotations one at a time passes through this many matchings.
  const least = BigInt(rotations + 1);
  const { count, exact } =
    budget === undefined && rotations > GLANCE.rotations
      ? { count: least, exact: false }
      : lattice.count({ budget: budget ?? GLANCE.budget });
  let placed = 0;
  for (let student = 0; student < firstEntries.length; student++) if (firstEntries[student] >= 0) placed++;
  const { seats } = lattice.market;
  // With several seats, a student who moves up to a school that she holds already gains no new pair.
  const passed = seats ? moveStudent.filter((_, move) => lattice.poset.goesOn(move)).length : 0;
  return {
    rotations,
    movableStudents: new Set(seats ? moveStudent.map((row) => seats.owners[row]) : moveStudent).size,
    stablePairs: placed + moveStudent.length - passed,
    stableMatchings: String(count > least ? count : least),
    countIsExact: exact,
    ...([lattice.market.preferences, lattice.market.priorities].some(isTied) && { hasTies: true }),
  };
}

/** @param all All the stable matchings of a market, so that each meta-rotation is one rotation. */
export function rotationsOf(all: Sublattice): Rotation[] {
  return Array.from({ length: all.metaRotationCount }, (_, index) => ({
    rotation: index + 1,
    requires: Array.from(new Set(all.requirementsOf(index).sort()), (other) => other + 1),
    moves: all.poset.movesOf(index),
  }));
}

/** The numbers, from 1, of the marked items. */
export function numbersOf(marks: Uint8Array): number[] {
  const numbers: number[] = [];
  marks.forEach((mark, index) => mark && numbers.push(index + 1));
  return numbers;
}
