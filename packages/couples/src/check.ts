import { checkStability, Market, Matching, type Stability } from '@smcut/lattice';
import { applicantsOf, placeOf, type Applicant, type Coupled } from './coupled.js';
import { membersOf, Seating } from './seating.js';

/** A student, or a couple, with schools that they would rather have and that would keep them. */
export interface Block {
  readonly students: string[];
  /** One for each of them. Null is no post. */
  readonly schools: (string | null)[];
}

/** How a couple fares. */
export interface CoupleFate {
  readonly members: string[];
  /** Of the pair that they hold, from 1. Null if they hold none that they list. */
  readonly rank: number | null;
  /** Their list. `kept` says for each member whether that school would keep them. */
  readonly choices: { readonly schools: (string | null)[]; readonly kept: boolean[] }[];
}

export interface CouplesStability extends Pick<Stability, 'stable' | 'blockingAgents' | 'overCapacity'> {
  readonly blocking: Block[];
  /** The couples that hold something other than a pair of their list. */
  readonly split: string[][];
}

const schoolsIn = ({ schoolIds, preferences }: Market, option: readonly number[]): (string | null)[] =>
  option.map((entry) => (entry < 0 ? null : schoolIds[preferences.items[entry]]));
const idsOf = ({ studentIds }: Market, { members }: Applicant): string[] =>
  members.map((member) => studentIds[member]);

/** For each couple, what they hold and which schools of their list would keep them. */
export function fatesOf({ market, couples }: Coupled, { entries }: Matching): CoupleFate[] {
  const seating = new Seating(market, entries);
  return couples.map((couple) => {
    const place = placeOf(couple, entries);
    return {
      members: idsOf(market, couple),
      rank: place < couple.options.length ? place + 1 : null,
      get choices() {
        return couple.options.map((option) => ({
          schools: schoolsIn(market, option),
          kept: option.map((_, member) => seating.keeps(couple, option, member)),
        }));
      },
    };
  });
}

/** Finds all that keeps a matching with couples from being stable. */
export function checkCouples(coupled: Coupled, matching: Matching): CouplesStability {
  const { market, couples } = coupled;
  const { blockingAgents, overCapacity } = checkStability(matching);
  const seating = new Seating(market, matching.entries);
  const blocking = seating.blockers(applicantsOf(coupled), membersOf(coupled)).flatMap((applicant) =>
    seating.blocksOf(applicant).map((place) => ({
      students: idsOf(market, applicant),
      schools: schoolsIn(market, applicant.options[place]),
    })),
  );
  const split = couples
    .filter(
      (couple) =>
        placeOf(couple, matching.entries) === couple.options.length &&
        couple.members.some((member) => matching.schools[member] >= 0),
    )
    .map((couple) => idsOf(market, couple));
  return {
    stable: blocking.length + split.length + blockingAgents.length + overCapacity.length === 0,
    blocking,
    split,
    blockingAgents,
    overCapacity,
  };
}
