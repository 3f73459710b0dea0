import { reordered } from '@smcut/admissions';
import { withLottery, type Period, type Problem } from '@smcut/io';
import { type Market, type Matching, ownersOf } from '@smcut/lattice';
import type { Goal } from '@smcut/ties';
import type { Choices, Policy } from '../policy/policy.js';

// Periods are markets of their own. What joins them is the seats of the earlier ones.

/** One period as a problem without periods. Its ties fall as they do in the whole problem. */
function problemOf(
  whole: Problem,
  { preferences: given }: Period,
  isStruck?: (student: number, school: number) => boolean,
): Problem {
  const { start, items: all } = whole.lists.preferences;
  const owners = ownersOf(given.start);
  const inWhole = given.items.map((school, entry) => all.indexOf(school, start[owners[entry]]));
  const { ranks } = given;
  const former = ranks
    ? Int32Array.from(owners.keys())
        .sort((a, b) => owners[a] - owners[b] || ranks[a] - ranks[b] || inWhole[a] - inWhole[b])
        .map((entry) => inWhole[entry])
    : inWhole;
  const items = former.map((entry) => all[entry]);
  const applications = whole.rules?.applications && reordered(whole.rules.applications, former);
  const eligible =
    isStruck &&
    Uint8Array.from(items, (school, entry) =>
      isStruck(owners[entry], school) ? 0 : (applications?.eligible?.[entry] ?? 1),
    );
  return {
    ...whole,
    periods: undefined,
    lists: { ...whole.lists, preferences: { ...given, items } },
    ...((applications ?? eligible) && {
      rules: { ...whole.rules, applications: { ...applications, ...(eligible && { eligible }) } },
    }),
  };
}

/** Takes the periods in order. Ask for a period's problem only once all before it are settled. */
export class Sequence {
  /** For each period that is settled, each student's school or -1. */
  private readonly held: Int32Array[] = [];
  /** For each student, by how many places their seats so far fall short of first choices. No seat is one past the list. */
  readonly shortfall: Float64Array;
  /** The students in the order of the last lottery. */
  private order: number[];

  constructor(
    private readonly whole: Problem,
    private readonly choices: Pick<Choices, 'noRepeats' | 'fairOrder'>,
  ) {
    this.shortfall = new Float64Array(whole.lists.studentIds.length);
    this.order = Array.from(whole.lottery?.studentOrder ?? this.shortfall.keys());
  }

  next(period: Period): Problem {
    const { whole, held, shortfall, choices } = this;
    const isHeld = (student: number, school: number): boolean =>
      held.some((schools) => schools[student] === school);
    if (!choices.fairOrder || held.length === 0)
      return problemOf(whole, period, choices.noRepeats ? isHeld : undefined);
    // Of those who have fared alike, the one who drew later last time now draws first.
    this.order = this.order.toReversed().sort((a, b) => shortfall[b] - shortfall[a]);
    const students = new Float64Array(shortfall.length);
    this.order.forEach((student, place) => (students[student] = place + 1));
    const { lists } = withLottery(whole, { students }, { tieBreak: 'listed' });
    return problemOf(
      { ...whole, lists: { ...lists, preferences: whole.lists.preferences } },
      period,
      choices.noRepeats ? isHeld : undefined,
    );
  }

  /** A search does not follow the lottery, so the fair order is its last goal: ranks weigh by what has fallen short. */
  fairness(): Goal[] {
    const weights = this.shortfall.slice();
    if (!this.choices.fairOrder || !weights.some(Boolean)) return [];
    const costIn = (market: Market) => (student: number, entry: number) =>
      weights[student] * (market.studentRank(student, entry) - market.studentRank(student, -1));
    const evaluate = ({ market, entries }: Matching): number =>
      entries.reduce((sum, entry, student) => sum + costIn(market)(student, entry), 0);
    return [{ name: 'fair-order', pairCost: costIn, evaluate }];
  }

  settle(
    {
      lists: {
        preferences: { start, items, ranks },
      },
    }: Problem,
    schools: Int32Array,
  ): void {
    this.held.push(schools);
    schools.forEach((school, student) => {
      const place = items.subarray(start[student], start[student + 1]).indexOf(school);
      this.shortfall[student] +=
        place < 0 ? start[student + 1] - start[student] : (ranks?.[start[student] + place] ?? place + 1) - 1;
    });
  }
}

/** What each period is solved and checked by. The lottery is in the lists already. */
export const policyOfPeriods = (policy: Policy): Policy => ({
  ...policy,
  lottery: undefined,
  noRepeats: undefined,
  fairOrder: undefined,
});
