import type { ChoiceIn, MarketArrays, Seating, Verdicts } from '../choice.js';
import type { Supervisors } from '../lists.js';
import { SupervisedDescent } from './descent.js';

/** Written from the definition. `standingOf` tells how far down its school's list an entry is. */
function judge(
  { market, schools, entries }: Seating<MarketArrays>,
  supervisors: Supervisors,
  standingOf: (entry: number) => number,
): Verdicts {
  const { of, capacities, ids } = supervisors;
  const tally = (count: number): Record<'seated' | 'worst', Float64Array> => ({
    seated: new Float64Array(count),
    worst: new Float64Array(count).fill(-Infinity),
  });
  const [atSchool, withSupervisor] = [tally(market.schoolCount), tally(ids.length)];
  schools.forEach((school, student) => {
    if (school < 0) return;
    const entry = entries[student];
    const standing = entry >= 0 && market.isAcceptable(entry) ? standingOf(entry) : Infinity;
    for (const [{ seated, worst }, index] of [
      [atSchool, school],
      [withSupervisor, of[school]],
    ] as const) {
      if (index < 0) continue;
      seated[index]++;
      worst[index] = Math.max(worst[index], standing);
    }
  });
  return {
    wouldTake(student, entry) {
      const school = market.preferences.items[entry];
      const supervisor = of[school];
      if (atSchool.seated[school] >= market.capacities[school])
        return standingOf(entry) < atSchool.worst[school];
      return (
        supervisor < 0 ||
        withSupervisor.seated[supervisor] < capacities[supervisor] ||
        (schools[student] >= 0 && of[schools[student]] === supervisor) ||
        standingOf(entry) < withSupervisor.worst[supervisor]
      );
    },
    overLimit: ids.flatMap((supervisor, index) => {
      const [students, capacity] = [withSupervisor.seated[index], capacities[index]];
      return students > capacity ? { supervisor, students, capacity } : [];
    }),
  };
}

/** @param positions For each entry, the student's index in the supervisor's list, or -1. */
export function supervisedChoice<Market extends MarketArrays>(
  supervisors: Supervisors,
  positions: Int32Array,
): ChoiceIn<Market> {
  return {
    name: 'supervisors',
    search: (market) => new SupervisedDescent(market, supervisors, positions),
    bestFor(side, market) {
      const descent = new SupervisedDescent(market, supervisors, positions);
      descent[side === 'students' ? 'start' : 'find'](market.capacities, market.absent);
      return descent.entries;
    },
    judge(matching, weak) {
      const { market } = matching;
      return judge(matching, supervisors, (entry) => {
        if (weak) return market.schoolRank(entry);
        return positions[entry] >= 0 ? positions[entry] : market.slots[entry];
      });
    },
  };
}
