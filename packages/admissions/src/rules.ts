import type { SupervisedLists } from '@smcut/lattice';
import type { AppliedRules, Attributes } from './policy/stated.js';

/** What an office knows of each student, or of each application. NaN is a blank, which comes after every number. */
export interface Criteria {
  /** Lower first. */
  readonly tier?: Float64Array;
  /** Within a tier, higher first. */
  readonly score?: Float64Array;
  /** A merit rank. After the score, lower first. */
  readonly rank?: Float64Array;
  /** Breaks ties, lowest first. */
  readonly lottery?: Float64Array;
  /** For reserved seats. */
  readonly groups?: readonly (readonly string[])[];
  /** Of applications only: 0 for one that is dropped. */
  readonly eligible?: Uint8Array;
}

export type Criterion = 'tier' | 'score' | 'rank' | 'lottery';

/** Seats that are held for a group. They are part of the school's capacity. */
export interface Reserve {
  readonly school: number;
  readonly group: string;
  readonly seats: number;
}

/** `minimum`: a group's best count towards its reserve. `over-and-above`: open seats are given first. */
export type ReserveRule = 'minimum' | 'over-and-above';

/** An office's rules, as plain data by index. */
export interface Rules {
  readonly students?: Criteria;
  /** By entry. A number here replaces the student's own, and groups add to theirs. */
  readonly applications?: Criteria;
  /** For each school and then each supervisor, 1 if it gave no priorities, so that the criteria decide. */
  readonly unranked?: Uint8Array;
  /** In the order in which each school fills them. */
  readonly reserves?: readonly Reserve[];
  /** @defaultValue 'minimum' */
  readonly reserveRule?: ReserveRule;
  /** Present once `withOfficeRules` has put an office's own rules into the lists. */
  readonly policy?: AppliedRules;
}

/** Lists with their rules. A `Problem` of `@smcut/io` is one. */
export interface Admissions {
  readonly lists: SupervisedLists;
  readonly rules?: Rules;
  readonly attributes?: Attributes;
}

/**
 * The number that counts for one of a student's entries, or for the student alone if it is -1. NaN if there is none.
 */
export function criterionOf(
  rules: Rules | undefined,
  name: Criterion,
  student: number,
  entry: number,
): number {
  const own = rules?.applications?.[name]?.[entry] ?? NaN;
  return Number.isNaN(own) ? (rules?.students?.[name]?.[student] ?? NaN) : own;
}

/** The criteria of applications that have moved. @param former For each entry, the one that it was, or -1 if it is new. */
export function reordered(
  { tier, score, rank, lottery, groups, eligible }: Criteria,
  former: Int32Array,
): Criteria {
  const moved = (values?: Float64Array): Float64Array | undefined =>
    values && Float64Array.from(former, (entry) => values[entry] ?? NaN);
  return {
    tier: moved(tier),
    score: moved(score),
    rank: moved(rank),
    lottery: moved(lottery),
    groups: groups && Array.from(former, (entry) => groups[entry] ?? []),
    ...(eligible && { eligible: Uint8Array.from(former, (entry) => eligible[entry] ?? 1) }),
  };
}
