// MSSP (Theorem 6). If siblings meet the activities that they can share in the same order, then they are
// together exactly when each is at such an activity, and none has reached one that another has not.
// Those are implications between thresholds, so a minimum cut decides whether all of them can hold.
import { ALWAYS, CodedError, type Literal, type Market, NEVER, type Sublattice } from '@smcut/lattice';
import {
  constrain,
  type Constraint,
  InfeasibleError,
  minimize,
  ModelError,
  type Space,
  type Term,
} from '@smcut/representability';
import { type Activities, activityNumbers, type Family, groupsOf } from './families.js';
import { type Prospect, prospectOf } from './prospects.js';

type Implication = [from: Literal, to: Literal];

/** Null if the members' orders contradict each other, or return to an activity after sharing another. */
function implicationsOf({ paths, shared }: Prospect): Implication[] | null {
  const implications: Implication[] = [];
  const orders = paths.map(({ activities, literals }) => {
    const order: { activity: number; literal: Literal }[] = [];
    activities.forEach((activity, step) => {
      if (!shared.has(activity)) implications.push([literals[step], literals[step + 1] ?? NEVER]);
      else if (order.at(-1)?.activity !== activity) order.push({ activity, literal: literals[step] });
    });
    return order;
  });
  const [first, ...others] = orders;
  const agrees = (order: typeof first): boolean =>
    order.length === shared.size &&
    order.every(({ activity }, position) => activity === first[position].activity);
  if (!orders.every(agrees)) return null;
  for (const order of others) {
    for (let position = 1; position < shared.size; position++) {
      implications.push(
        [first[position].literal, order[position].literal],
        [order[position].literal, first[position].literal],
      );
    }
  }
  return implications;
}

/** Lemma 9's function: the number of broken implications, which is 0 exactly when the families are together. */
function distance(lattice: Sublattice, implications: readonly Implication[]): Term {
  return {
    name: 'distance between siblings',
    evaluate(matching) {
      const eliminated = lattice.closedSetOf(matching);
      const holds = (literal: Literal): boolean => literal === ALWAYS || eliminated?.[literal] === 1;
      return implications.filter(([from, to]) => holds(from) && !holds(to)).length;
    },
    addTo: (graph) => implications.forEach(([from, to]) => graph.payUnless(from, to, 1)),
  };
}

/**
 * Lemma 9 as a term: it is 0 exactly where each family shares an activity, and otherwise counts how far its
 * members are out of step. A family that no stable matching unites costs its weight throughout. What can be
 * shared depends on the whole market, so each stage or scenario has its own measure.
 * @throws ModelError, when it is used, if some siblings meet their activities in different orders.
 */
export function siblingsOutOfStep(families: readonly Family[], activities?: Activities): Term {
  let latest: { market: Market; whole: Sublattice; broken: [...Implication, weight: number][] } | undefined;
  const measureOf = (market: Market): NonNullable<typeof latest> => {
    if (latest?.market === market) return latest;
    const [whole, activityOf] = [constrain(market, {}), activityNumbers(market, activities)];
    const broken = groupsOf(market, families).flatMap((group) => {
      const prospect = prospectOf(whole, group, activityOf);
      const implications: Implication[] | null =
        prospect.shared.size === 0 ? [[ALWAYS, NEVER]] : implicationsOf(prospect);
      if (implications) return implications.map((ends): [...Implication, number] => [...ends, group.weight]);
      throw new ModelError(
        `the members of family ${group.index + 1} meet their activities in different orders; use keepTogether`,
        {
          code: 'not-representable',
        },
      );
    });
    return (latest = { market, whole, broken });
  };
  return {
    name: 'siblings out of step',
    evaluate(matching) {
      const { whole, broken } = measureOf(matching.market);
      const eliminated = whole.closedSetOf(matching);
      if (!eliminated)
        throw new ModelError('siblings are in or out of step in stable matchings only', {
          code: 'not-stable',
        });
      const holds = (literal: Literal): boolean => literal === ALWAYS || eliminated[literal] === 1;
      return broken.reduce(
        (total, [from, to, weight]) => (holds(from) && !holds(to) ? total + weight : total),
        0,
      );
    },
    addTo(graph) {
      // The whole lattice's literals are its rotations, which every sublattice of it numbers alike.
      const own = (literal: Literal): Literal => (literal < 0 ? literal : graph.lattice.literals[literal]);
      for (const [from, to, weight] of measureOf(graph.lattice.market).broken)
        graph.payUnless(own(from), own(to), weight);
    },
  };
}

export type AllTogether =
  | { readonly answer: 'yes'; readonly matchings: Sublattice }
  /** `conflict`: indices of families that cannot all be together, though they could without any one. */
  | { readonly answer: 'no'; readonly conflict: number[] }
  /** Some siblings' lists contradict each other. That case is NP-complete, and `keepTogether` solves it. */
  | { readonly answer: 'unknown' };

function conflictAmong(
  lattice: Sublattice,
  stated: readonly { index: number; implications: Implication[] }[],
): number[] {
  const indices = new Map<Constraint, number>(
    stated.map(({ index, implications }) => [
      {
        description: `family ${index + 1} is together`,
        addTo: (_, imply) => implications.forEach(([from, to]) => imply(from, to)),
      },
      index,
    ]),
  );
  try {
    constrain(lattice, { constraints: [...indices.keys()] });
    return [];
  } catch (error) {
    if (CodedError.is(error, 'infeasible'))
      return (error as InfeasibleError).conflict.flatMap((constraint) => indices.get(constraint) ?? []);
    throw error;
  }
}

/** Whether the open families can all be together at once. */
export function decideOpen(lattice: Sublattice, prospects: readonly Prospect[]): AllTogether {
  const open = prospects.filter((prospect) => prospect.open);
  const stated = open.flatMap((prospect) => {
    const implications = implicationsOf(prospect);
    return implications ? { index: prospect.index, implications } : [];
  });
  const best = minimize(
    lattice,
    distance(
      lattice,
      stated.flatMap(({ implications }) => implications),
    ),
  );
  if (best.values[0] > 0) return { answer: 'no', conflict: conflictAmong(lattice, stated) };
  return stated.length === open.length ? { answer: 'yes', matchings: best.optima } : { answer: 'unknown' };
}

/**
 * Decides by one minimum cut whether every family can share an activity, and gives all the stable
 * matchings in which they do. Without `activities`, they must share a school.
 */
export function allTogether(space: Space, families: readonly Family[], activities?: Activities): AllTogether {
  const lattice = constrain(space, {});
  const activityOf = activityNumbers(lattice.market, activities);
  const prospects = groupsOf(lattice.market, families).map((group) => prospectOf(lattice, group, activityOf));
  const hopeless = prospects.find(({ shared }) => shared.size === 0);
  return hopeless ? { answer: 'no', conflict: [hopeless.index] } : decideOpen(lattice, prospects);
}
