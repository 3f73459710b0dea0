// MSSP (Theorem 6). If siblings meet the activities that they can share in the same order, then they are
// together exactly when each is at such an activity, and none has reached one that another has not.
// Those are implications between thresholds, so a minimum cut decides whether all of them can hold.
import { ALWAYS, type Literal, NEVER, type Sublattice } from '@smcut/lattice';
import {
  constrain,
  type Constraint,
  InfeasibleError,
  minimize,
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
    if (error instanceof InfeasibleError)
      return error.conflict.flatMap((constraint) => indices.get(constraint) ?? []);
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
