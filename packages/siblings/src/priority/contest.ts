// Sibling priority: the absolute contingent priority of Rios, Bobbio, Carvalho and Torrico.
//
// A student holds a seat *on merit* when the school would choose them, in its original order, from all who
// like it at least as well as their own seat. That gives their siblings a *claim* at every school of the
// campus, and them a claim to their own seat once a sibling is on the campus. Claims go first.
import { ownersOf, type Market, type Split } from '@smcut/lattice';
import { ModelError } from '@smcut/representability';
import { type Activities, activityNumbers, type Family, groupsOf } from '../families.js';

export interface PriorityOptions {
  /** The campus of each school. @defaultValue each school is its own */
  readonly activities?: Activities;
  /** Whether an application stays ahead of all claims, as do all that the school ranks above it. */
  readonly keep?: (student: number, entry: number) => boolean;
}

/** The levels of a key, best first. With reserves, all three come once for a reserve's group and again for the rest. */
const [KEPT, CLAIM, NO_CLAIM, LEVELS] = [0, 1, 2, 3];

/**
 * The market as the searches read it. Schools with reserves are split, and a *part* is a school of the split
 * market. Entries are the split market's, and an *application* is an entry of the whole.
 */
export class Contest {
  readonly split?: Split;
  readonly parts: Market;
  /** For each entry. */
  readonly studentOf: Int32Array;
  readonly applicationOf: Int32Array;
  /** For each application. */
  readonly campusOf: Int32Array;
  readonly isKept: Uint8Array;
  /** For each student, they and their siblings, or nobody. A family shares one array, as it may have thousands. */
  readonly households: Int32Array[];
  /** The students who have any. */
  readonly kin: Int32Array;
  /** Keys of one level are less than this apart. */
  readonly span: number;

  constructor(
    readonly market: Market,
    families: readonly Family[],
    { activities, keep }: PriorityOptions,
  ) {
    if (market.choice && !market.choice.split)
      throw new ModelError(`sibling priority cannot be combined with ${market.choice.name}`, {
        code: 'rules-conflict',
      });
    this.split = market.choice?.split?.(market);
    this.parts = this.split?.market ?? market;
    this.span = this.parts.priorities.items.length;
    this.studentOf = ownersOf(this.parts.preferences.start);
    this.applicationOf = this.split?.wholeEntries ?? new Int32Array(this.studentOf.length);
    for (let entry = 0; !this.split && entry < this.studentOf.length; entry++)
      this.applicationOf[entry] = entry;
    const campuses = activityNumbers(market, activities);
    const schools = market.preferences.items;
    this.campusOf = new Int32Array(schools.length);
    for (let entry = 0; entry < schools.length; entry++) this.campusOf[entry] = campuses[schools[entry]];
    this.isKept = keptOf(market, keep);

    const households = (this.households = new Array<Int32Array>(market.studentCount).fill(new Int32Array(0)));
    for (const group of groupsOf(market, families)) {
      const members = Int32Array.from(group.members);
      for (const student of members.length > 1 ? members : [])
        households[student] =
          households[student].length > 0
            ? Int32Array.from(new Set([...households[student], ...members]))
            : members;
    }
    this.kin = Int32Array.from(market.absent.keys()).filter((student) => households[student].length > 0);
  }

  /** Where the entry stands in its part's order. Lower is better. */
  keyOf(entry: number, hasClaim: boolean | number): number {
    const level = this.isKept[this.applicationOf[entry]] ? KEPT : hasClaim ? CLAIM : NO_CLAIM;
    return (this.split?.favoured[entry] ? level : LEVELS + level) * this.span + this.parts.slots[entry];
  }

  /** Behind every key. */
  get lastKey(): number {
    return 2 * LEVELS * this.span;
  }

  /** Whether the next entry is another part of the same school. */
  continues(entry: number): boolean {
    return this.split !== undefined && this.applicationOf[entry + 1] === this.applicationOf[entry];
  }
}

function keptOf(market: Market, keep: PriorityOptions['keep']): Uint8Array {
  const { slots, preferences, schoolCount } = market;
  const kept = new Uint8Array(slots.length);
  if (!keep) return kept;
  const lastKept = new Int32Array(schoolCount).fill(-1);
  ownersOf(preferences.start).forEach((student, entry) => {
    const school = preferences.items[entry];
    if (market.isAcceptable(entry) && slots[entry] > lastKept[school] && keep(student, entry))
      lastKept[school] = slots[entry];
  });
  return kept.map((_, entry) => Number(slots[entry] <= lastKept[preferences.items[entry]]));
}
