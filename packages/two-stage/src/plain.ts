// The whole method, on the public interface of the other packages. Read this first: `fast/` builds the same
// graph in reused buffers, leaves out what cannot matter, and is tested against it.
//
// Each stage has a copy of the market's rotations, at its cost times its probability. A student's downgrade
// [later score - earlier score]+ is the length of the scores that they have passed in the later stage and not
// in the earlier one, which is one arc for each pair of steps that overlap. Arcs join a stage only to the one
// before it, so a tree of any depth is one minimum cut (Theorem 8 is depth 1).
import { type Closure, minimumClosure } from '@smcut/flow';
import { ALWAYS, type Matching, NEVER, Sublattice } from '@smcut/lattice';
import { compile, type Term } from '@smcut/representability';
import { requireFinite } from './errors.js';
import { averageRank, checkedLambda, outcomeOf, scoresByOutcome, type TwoStageProblem } from './problem.js';
import { probabilitiesOf, type Scenario } from './scenarios.js';

/** A stage's matchings, and the node of its first meta-rotation. */
interface Copy {
  readonly lattice: Sublattice;
  readonly offset: number;
}

/** A student has passed the scores from `low` to `high` where `node` is chosen. It may be ALWAYS or NEVER. */
interface Step {
  readonly node: number;
  readonly low: number;
  readonly high: number;
}

/** The best matching of `first`, with its cost plus the expected cost of all the stages that may follow. */
export function planPlainly(
  problem: TwoStageProblem,
  first: Sublattice,
  firstCost: Term,
  scenarios: readonly Scenario[],
): { matching: Matching; value: number; tolerance: number } {
  const { market, secondCost = averageRank() } = problem;
  const [lambda, scores] = [checkedLambda(problem.lambda), scoresByOutcome(problem)];
  const [weights, from, to, capacity]: number[][] = [[], [], [], []];
  let [constant, error] = [0, 0];

  const payUnless = (node: number, unless: number, amount: number): void => {
    if (node >= 0 && unless >= 0) return void (from.push(node), to.push(unless), capacity.push(amount));
    if (node === ALWAYS) constant += amount;
    else weights[node] += amount;
    if (unless >= 0) weights[unless] -= amount;
  };

  const addCopy = (lattice: Sublattice, cost: Term, chance: number): Copy => {
    const [graph, order, offset] = [compile(lattice, cost), lattice.orderArcs(), weights.length];
    const factor = chance / graph.scale;
    constant += factor * graph.constant;
    error += factor * (graph.error ?? 0);
    for (const weight of graph.weights) weights.push(factor * weight);
    graph.capacity.forEach((amount, arc) =>
      payUnless(offset + graph.from[arc], offset + graph.to[arc], factor * amount),
    );
    order.from.forEach((later, arc) => payUnless(offset + later, offset + order.to[arc], Infinity));
    return { lattice, offset };
  };

  const stepsOf = ({ lattice, offset }: Copy, student: number): Step[] => {
    const { entries, literals } = lattice.chainOf(lattice.market.studentAt(student));
    const bounds = [
      -Infinity,
      ...entries.map((entry) => scores[outcomeOf(market, student, entry)]),
      Infinity,
    ];
    return [...literals, NEVER].map((literal, i) => ({
      node: literal < 0 ? literal : offset + literal,
      low: bounds[i],
      high: bounds[i + 1],
    }));
  };

  const addDowngrades = (earlier: Copy, later: Copy, price: number): void => {
    for (let student = 0; student < market.studentCount; student++) {
      if (earlier.lattice.market.absent[student] || later.lattice.market.absent[student]) continue;
      const before = stepsOf(earlier, student).slice(1);
      for (const { node, low, high } of stepsOf(later, student).slice(0, -1)) {
        for (const step of before) {
          const overlap = Math.min(high, step.high) - Math.max(low, step.low);
          if (overlap > 0) payUnless(node, step.node, requireFinite(price * overlap));
        }
      }
    }
  };

  const addFollowing = (earlier: Copy, following: readonly Scenario[], chance: number): void =>
    probabilitiesOf(following).forEach((probability, index) => {
      const later = addCopy(
        Sublattice.of(market.subMarket(following[index])),
        secondCost,
        chance * probability,
      );
      addDowngrades(earlier, later, lambda * chance * probability);
      addFollowing(later, following[index].scenarios ?? [], chance * probability);
    });

  addFollowing(addCopy(first, firstCost, 1), scenarios, 1);
  // All weights are finite, so the empty set is a finite cut.
  const { chosen, value, tolerance } = minimumClosure({ weights, from, to, capacity }) as Closure;
  return {
    matching: first.matchingOf(chosen.subarray(0, first.metaRotationCount)),
    value: requireFinite(constant + value),
    tolerance: tolerance + error,
  };
}
