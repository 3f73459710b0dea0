import type { Block } from '@smcut/couples';
import type { Problem } from '@smcut/io';

// What results say of couples.

export interface CoupleOutcome {
  readonly members: string[];
  /** One for each member. Null is no post. */
  readonly schools: (string | null)[];
  /** Of that pair in their list, from 1, or null. */
  readonly rank: number | null;
}

export interface CoupleFields {
  /** With couples: whether nobody blocks. */
  readonly stable?: boolean;
  /** With couples: whether a stable matching exists. Null if none was found, and that is no proof. */
  readonly stableExists?: boolean | null;
  /** With couples: the students and couples who block, with the schools that would keep them. */
  readonly blocking?: Block[];
  readonly couples?: CoupleOutcome[];
}

export interface CoupleVerdict {
  /** The couples that block, with the schools that would keep them. Single students are in `blockingPairs`. */
  readonly blockingCouples?: Block[];
  /** The couples that hold something other than a pair of their list. */
  readonly splitCouples?: string[][];
}

/** By member, the couple's rank of the pair that they hold. It stands for the member's own. */
export function jointRanks(
  { couples = [] }: Problem,
  schoolOf: (student: number) => number,
): Map<number, number> {
  return new Map(
    couples.flatMap(({ members, preferences }) => {
      const place = preferences.findIndex((pair) =>
        pair.every((school, i) => (school ?? -1) === schoolOf(members[i])),
      );
      return place < 0 ? [] : members.map((member) => [member, place + 1] as const);
    }),
  );
}
