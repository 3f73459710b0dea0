import { suggestion } from './ids.js';
import { quote, type Reporter } from '../notes.js';
import type { ScenarioChanges, StageCost, TwoStageSection } from '../problem.js';

export const stageCosts: readonly StageCost[] = ['average-rank', 'table', 'none'];

/** Lets through what rounding to six places leaves, as in three times 0.333333. */
const TYPED_SUM = 1e-5;

/** One stage while it is being read. Negative indices, left by ids that were not resolved, are harmless. */
export class StageDraft {
  readonly absentStudents: number[] = [];
  readonly absentSchools: number[] = [];
  /** In their place, lists that came whole. */
  readonly whole: Partial<Record<'absentStudents' | 'absentSchools', Int32Array>> = {};
  probability?: number;
  private readonly capacities = new Map<number, number>();

  setCapacity(school: number, capacity: number, reporter: Reporter): void {
    const earlier = this.capacities.get(school) ?? capacity;
    if (school >= 0 && earlier !== capacity) {
      reporter.error(`the school has two capacities in one stage, ${earlier} and ${capacity}`);
    }
    this.capacities.set(school, capacity);
  }

  setProbability(value: number | undefined, shown: string, reporter: Reporter): void {
    const valid = value !== undefined && value >= 0 && value <= 1;
    if (!valid) reporter.error(`a probability must be a number or fraction from 0 to 1, not ${shown}`);
    else if ((this.probability ?? value) !== value) reporter.error('the scenario has two probabilities');
    this.probability = valid ? value : NaN;
  }

  toChanges(scenarios: readonly ScenarioChanges[] = []): ScenarioChanges {
    return {
      absentStudents: distinct(this.whole.absentStudents ?? this.absentStudents),
      absentSchools: distinct(this.whole.absentSchools ?? this.absentSchools),
      capacities:
        this.capacities.size > 0
          ? Array.from(this.capacities, ([school, capacity]) => ({ school, capacity }))
          : UNCHANGED,
      ...(this.probability !== undefined && { probability: this.probability }),
      ...(scenarios.length > 0 && { scenarios }),
    };
  }
}

/** There may be millions of scenarios. */
const UNCHANGED: ScenarioChanges['capacities'] = Object.freeze([]);

function distinct(indices: readonly number[] | Int32Array): Int32Array {
  let next = 1;
  while (next < indices.length && indices[next - 1] < indices[next]) next++;
  if (next < indices.length) return Int32Array.from(new Set(indices));
  return indices instanceof Int32Array ? indices : new Int32Array(indices);
}

/** The two-stage section while it is being read. */
export class TwoStageDraft {
  firstStage = new StageDraft();
  private readonly settings: { lambda: number; firstCost: StageCost; secondCost: StageCost } = {
    lambda: 1,
    firstCost: 'average-rank',
    secondCost: 'average-rank',
  };
  scenarios: readonly ScenarioChanges[] = [];

  setLambda(value: number | undefined, shown: string, reporter: Reporter): void {
    if (value !== undefined && value >= 0) this.settings.lambda = value;
    else reporter.error(`lambda must be a number or fraction that is not negative, not ${shown}`);
  }

  setCost(stage: 'firstCost' | 'secondCost', text: string, reporter: Reporter): void {
    const cost = stageCosts.find((name) => name === text.trim().toLowerCase().replace(/[ _]/, '-'));
    if (cost) this.settings[stage] = cost;
    else {
      const known = stageCosts.map(quote).join(', ');
      reporter.error(`${stage} must be one of ${known}, not ${quote(text)}${suggestion(text, stageCosts)}`);
    }
  }

  toSection(): TwoStageSection {
    return { ...this.settings, firstStage: this.firstStage.toChanges(), scenarios: this.scenarios };
  }
}

/** The scenarios of one stage, with probabilities that add up to 1 or with none. `where` starts a message. */
export function checkScenarios(
  scenarios: ScenarioChanges[],
  reporter: Reporter,
  where = '',
): ScenarioChanges[] {
  if (scenarios.every(({ probability }) => probability === undefined)) return scenarios;
  const missing = scenarios.findIndex(({ probability }) => probability === undefined);
  const sum = scenarios.reduce((total, { probability = 0 }) => total + probability, 0);
  if (missing >= 0) {
    reporter.error(
      `${where}scenario ${missing + 1} has no probability; give one for all scenarios or for none`,
    );
  } else if (Math.abs(sum - 1) > TYPED_SUM) {
    reporter.error(`${where}the probabilities add up to ${Number(sum.toPrecision(10))}, not 1`);
  } else if (Math.abs(sum - 1) > scenarios.length * Number.EPSILON) {
    reporter.info(
      'scaled',
      () => `${where}the probabilities add up to ${Number(sum.toPrecision(12))}, and were scaled to 1`,
    );
    return scenarios.map((each) => ({ ...each, probability: (each.probability ?? 0) / sum }));
  }
  return scenarios;
}
