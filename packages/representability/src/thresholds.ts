// A student's stable schools form a chain, and so do a school's rosters (Lemma 17). So a threshold on
// either is always true, never true, or true exactly when one meta-rotation is eliminated.
import { type Agent, ALWAYS, type Matching, NEVER } from '@smcut/lattice';
import { ModelError } from './errors.js';
import type { Threshold } from './requirements.js';

/** An agent in a description. An index has no name until there is a market. */
export const nameOf = (agent: Agent): string => (typeof agent === 'string' ? agent : `#${agent}`);

export function checkedRank(rank: number): number {
  if (typeof rank === 'number' && rank >= 0) return rank;
  throw new ModelError(`a rank must be a number, zero or more, not ${rank}`);
}

/** The student has their `rank`th choice or worse. Being unplaced ranks after the whole list. */
export function rankAtLeast(student: Agent, rank: number): Threshold {
  checkedRank(rank);
  return {
    description: `${nameOf(student)} has rank ${rank} or worse`,
    holds: (matching) => matching.rankOf(student) >= rank,
    literalIn(lattice) {
      const index = lattice.market.studentIndex(student);
      const { entries, literals } = lattice.chainOf(lattice.market.studentAt(index));
      return (
        literals[entries.findIndex((entry) => lattice.market.studentRank(index, entry) >= rank)] ?? NEVER
      );
    },
  };
}

/** The school admits nobody whom it ranks worse than `rank`. */
export function cutoffAtMost(school: Agent, rank: number): Threshold {
  checkedRank(rank);
  const holds = ({ market, schools, entries }: Matching): boolean => {
    const index = market.schoolIndex(school);
    return schools.every((own, student) => own !== index || market.schoolRank(entries[student]) <= rank);
  };
  return {
    description: `${nameOf(school)} admits nobody below its rank ${rank}`,
    holds,
    literalIn(lattice) {
      const { choice } = lattice.market;
      if (choice) {
        throw new ModelError(
          `with ${choice.name}, a school's cut-off can fall as well as rise, so it is no threshold; cap it with capRanks`,
          {
            code: 'rules-conflict',
          },
        );
      }
      if (!holds(lattice.schoolOptimal)) return NEVER;
      // Students leave a school worst first, so the last one too low to leave decides.
      const { market, poset, literals } = lattice;
      const index = market.schoolIndex(school);
      const move = poset.moveFrom.findLastIndex(
        (entry) => market.preferences.items[entry] === index && market.schoolRank(entry) > rank,
      );
      return move < 0 ? ALWAYS : literals[poset.moveRotation[move]];
    },
  };
}
