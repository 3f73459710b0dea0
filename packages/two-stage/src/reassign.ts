import { Matching, type Placement, refuseNearMisses, Sublattice } from '@smcut/lattice';
import { minimize, sum, type Term, times } from '@smcut/representability';
import { requireFinite, TwoStageError } from './errors.js';
import { planPlainly } from './plain.js';
import {
  averageRank,
  checkedLambda,
  checkedProblem,
  outcomeOf,
  scoresByOutcome,
  type TwoStageProblem,
} from './problem.js';
import { type Scenario, SCENARIO_FIELDS } from './scenarios.js';

/** A student whose seat differs between the rounds. */
export interface SeatChange {
  student: string;
  from: string | null;
  to: string | null;
  /**
   * `up`, `down` and `level`: by rank, and gaining a seat is `up`. `out`: loses their seat.
   * `arrived` and `left`: is in one round only.
   */
  direction: 'up' | 'down' | 'level' | 'out' | 'arrived' | 'left';
}

export interface Reassignment {
  /** Of the best second stages, the one that every student likes best. */
  readonly matching: Matching;
  /** `secondCost + λ × downgrades`. */
  readonly value: number;
  readonly secondCost: number;
  /** The ranks, or scores, lost by those present in both rounds. */
  readonly downgrades: number;
  readonly changes: SeatChange[];
  /** 0 when all arithmetic was exact. Otherwise, cost differences up to this counted as ties. */
  readonly tolerance: number;
  /** Present if more stages follow: their expected cost, which this round was also chosen for. */
  readonly outlook?: number;
}

function downgradesFrom(first: Matching, scores: Float64Array): Term {
  const { market } = first;
  const scoreOf = (student: number, entry: number): number => scores[outcomeOf(market, student, entry)];
  const inBoth = (second: Matching['market']): number[] =>
    [...market.absent.keys()].filter((student) => !market.absent[student] && !second.absent[student]);
  const loss = (student: number, entry: number): number =>
    Math.max(0, scoreOf(student, entry) - scoreOf(student, first.entries[student]));
  return {
    name: 'downgrades',
    evaluate: (second) =>
      inBoth(second.market).reduce((total, student) => total + loss(student, second.entries[student]), 0),
    addTo(graph) {
      for (const student of inBoth(graph.lattice.market)) {
        // Scores rather than their differences, so that decimals stay exact.
        const before = scoreOf(student, first.entries[student]);
        const { entries, literals } = graph.lattice.chainOf(graph.lattice.market.studentAt(student));
        graph.payByStep(
          literals,
          entries.map((entry) => Math.max(before, scoreOf(student, entry))),
        );
        graph.payWhen(literals[0], -before);
      }
    },
  };
}

function directionOf(first: Matching, second: Matching, student: number): SeatChange['direction'] | null {
  const [wasAway, isAway] = [first.market.absent[student], second.market.absent[student]];
  if (wasAway !== isAway) return wasAway ? 'arrived' : 'left';
  if (first.schools[student] === second.schools[student]) return null;
  if (first.schools[student] < 0) return 'up';
  if (second.schools[student] < 0) return 'out';
  const fall =
    second.rankOf(second.market.studentAt(student)) - first.rankOf(first.market.studentAt(student));
  return fall === 0 ? 'level' : fall > 0 ? 'down' : 'up';
}

/** A first round as a matching of the problem's first stage. */
export function firstRoundOf(
  { market, firstStage = {} }: TwoStageProblem,
  round: Matching | Iterable<Placement>,
): Matching {
  const matching = Matching.from(market.subMarket(firstStage), 'toJSON' in round ? round.toJSON() : round);
  const stray = matching.schools.findIndex(
    (school, student) => school >= 0 && matching.market.absent[student] === 1,
  );
  if (stray < 0) return matching;
  throw new TwoStageError(
    `${market.studentIds[stray]} has a first-round seat, but is absent from the first stage`,
  );
}

/**
 * The second round: the best stable matching once it is known what happened. The first round may come
 * from anywhere, and need not be stable. A student whom it does not mention was unplaced.
 * If `happened` has `scenarios` of its own, the round looks ahead to them. For a still later round, give the
 * round before as the problem's `firstStage`.
 */
export function reassign(
  problem: TwoStageProblem,
  firstRound: Matching | Iterable<Placement>,
  happened: Scenario,
): Reassignment {
  refuseNearMisses(happened, SCENARIO_FIELDS, TwoStageError, 'what happened');
  const { market, secondCost = averageRank() } = checkedProblem(problem);
  const first = firstRoundOf(problem, firstRound);
  const downgrades = downgradesFrom(first, scoresByOutcome(problem));
  const objective = sum([secondCost, times(checkedLambda(problem.lambda), downgrades)]);
  const lattice = Sublattice.of(market.subMarket(happened));
  const ahead = happened.scenarios?.length
    ? planPlainly(problem, lattice, objective, happened.scenarios)
    : null;
  const { matching, values, tolerance } = ahead
    ? { ...ahead, values: [objective.evaluate(ahead.matching)] }
    : minimize(lattice, objective);
  const changes = market.studentIds.flatMap((student, index) => {
    const direction = directionOf(first, matching, index);
    return direction
      ? {
          student,
          from: first.schoolOf(first.market.studentAt(index)),
          to: matching.schoolOf(matching.market.studentAt(index)),
          direction,
        }
      : [];
  });
  return {
    matching,
    value: requireFinite(values[0]),
    secondCost: secondCost.evaluate(matching),
    downgrades: downgrades.evaluate(matching),
    changes,
    tolerance,
    ...(ahead && { outlook: ahead.value - values[0] }),
  };
}
