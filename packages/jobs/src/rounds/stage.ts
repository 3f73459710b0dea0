import { InputError, type Problem, type ScenarioChanges, type StageChanges } from '@smcut/io';
import { type Market, Matching } from '@smcut/lattice';

/** One of the problem's scenarios, from 1; or, in a tree, one for each round after the first. */
export type History = number | readonly number[];

export const stepsOf = (history: History): readonly number[] =>
  typeof history === 'number' ? [history] : history;

/** The scenario that a history ends in. */
export function scenarioOf({ twoStage }: Problem, history: History): ScenarioChanges {
  const steps = stepsOf(history);
  let scenarios = twoStage.scenarios;
  let reached: ScenarioChanges | undefined;
  for (const [depth, number] of steps.entries()) {
    reached = scenarios.find((_, index) => index === number - 1);
    if (!reached) {
      const before = steps.slice(0, depth).join('.');
      const [none, prefix] =
        depth === 0 ? ['the problem has none', ''] : [`nothing follows ${before}`, `${before}.`];
      const known = scenarios.length > 0 ? `they go from ${prefix}1 to ${prefix}${scenarios.length}` : none;
      throw unknownScenario(`there is no scenario ${prefix}${number}: ${known}`);
    }
    scenarios = reached.scenarios ?? [];
  }
  if (!reached) throw unknownScenario('a history needs at least one scenario');
  return reached;
}

const unknownScenario = (message: string): InputError =>
  new InputError(message, { code: 'unknown-scenario', option: 'scenario' });

/** The market of the round before the one that a history ends in. */
export function stageBefore(problem: Problem, history: History = []): StageChanges {
  const earlier = stepsOf(history).slice(0, -1);
  return earlier.length > 0 ? scenarioOf(problem, earlier) : problem.twoStage.firstStage;
}

/** @param schools For each student, the index of a school or -1, as `readMatching` gives it. */
export function matchingFrom(market: Market, schools: Int32Array): Matching {
  function* placements(): Generator<{ student: number; school: number }> {
    for (const [student, school] of schools.entries()) if (school >= 0) yield { student, school };
  }
  return Matching.from(market, placements());
}
