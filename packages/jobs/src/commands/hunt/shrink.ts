// Takes parts out of a market for as long as it stays a counterexample.
import type { SmallMarket } from './markets.js';

const except = (ids: string[], gone?: string): string[] => ids.filter((id) => id !== gone);

function without(
  { students, schools, siblings }: SmallMarket,
  student?: string,
  school?: string,
): SmallMarket {
  return {
    students: students
      .filter(({ id }) => id !== student)
      .map((kept) => ({ ...kept, preferences: except(kept.preferences, school) })),
    schools: schools
      .filter(({ id }) => id !== school)
      .map((kept) => ({ ...kept, priorities: except(kept.priorities, student) })),
    siblings: siblings.map((group) => except(group, student)).filter((group) => group.length > 1),
  };
}

const withoutSeat = (market: SmallMarket, school: string): SmallMarket => ({
  ...market,
  schools: market.schools.map((each) =>
    each.id === school ? { ...each, capacity: each.capacity - 1 } : each,
  ),
});

const withoutPair = (market: SmallMarket, student: string, school: string): SmallMarket => ({
  ...market,
  students: market.students.map((each) =>
    each.id === student ? { ...each, preferences: except(each.preferences, school) } : each,
  ),
  schools: market.schools.map((each) =>
    each.id === school ? { ...each, priorities: except(each.priorities, student) } : each,
  ),
});

/** The largest steps first. A student often can go only with a seat, or the rotations through it are lost. */
function* smaller(market: SmallMarket): Generator<SmallMarket> {
  const { students, schools, siblings } = market;
  for (const { id: school, capacity, priorities } of schools)
    for (const student of priorities)
      yield capacity > 1 ? withoutSeat(without(market, student), school) : without(market, student, school);
  for (const { id } of students) yield without(market, id);
  for (const { id } of schools) yield without(market, undefined, id);
  for (const { id, capacity } of schools) if (capacity > 1) yield withoutSeat(market, id);
  for (const { id, preferences } of students)
    for (const school of preferences) yield withoutPair(market, id, school);
  for (const group of siblings) yield { ...market, siblings: siblings.filter((other) => other !== group) };
  if (schools.some(({ activity }) => activity !== undefined))
    yield {
      ...market,
      schools: schools.map(({ id, capacity, priorities }) => ({ id, capacity, priorities })),
    };
}

export function shrink(market: SmallMarket, fails: (market: SmallMarket) => boolean): SmallMarket {
  search: for (;;) {
    for (const candidate of smaller(market)) {
      if (!fails(candidate)) continue;
      market = candidate;
      continue search;
    }
    return market;
  }
}
