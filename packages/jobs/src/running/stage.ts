import { InputError, type Problem, type ScenarioChanges } from '@smcut/io';
import { type Market, Matching } from '@smcut/lattice';

/** @param number From 1. */
export function scenarioOf({ twoStage: { scenarios } }: Problem, number: number): ScenarioChanges {
  if (scenarios[number - 1]) return scenarios[number - 1];
  const known = scenarios.length > 0 ? `they go from 1 to ${scenarios.length}` : 'the problem has none';
  throw new InputError(`there is no scenario ${number}: ${known}`, {
    code: 'unknown-scenario',
    option: 'scenario',
  });
}

/** @param schools For each student, the index of a school or -1, as `readMatching` gives it. */
export function matchingFrom(market: Market, schools: Int32Array): Matching {
  function* placements(): Generator<{ student: number; school: number }> {
    for (const [student, school] of schools.entries()) if (school >= 0) yield { student, school };
  }
  return Matching.from(market, placements());
}
