// MSDP, and the most families together by activity. Both are beyond a minimum cut (Lemmas 11 and 12).
import type { HardObjective, Linear, Maximum } from '@smcut/exact';
import { ALWAYS, type Market, NEVER } from '@smcut/lattice';
import { activityNumbers, type Family, type Group, groupsOf, weightApart } from './families.js';
import { type Path, prospectOf } from './prospects.js';

/** -1 where the student is in the activity, and otherwise 0. */
function absence({ activities, literals }: Path, activity: number): Linear {
  return activities.flatMap((own, step): Linear =>
    own === activity
      ? [
          [literals[step], -1],
          [literals[step + 1] ?? NEVER, 1],
        ]
      : [],
  );
}

/** The total weight of the families that do not share an activity. */
export function apartByActivity(groups: readonly Group[], activityOf: Int32Array): HardObjective {
  return {
    name: 'siblings by activity',
    evaluate: (matching) => weightApart(matching, groups, activityOf),
    formulate: (lattice) =>
      groups.flatMap((group): Maximum[] => {
        const { weight, paths, shared, open } = prospectOf(lattice, group, activityOf);
        const apart: Maximum = { weight, of: [[[ALWAYS, 1]]] };
        if (!open) return shared.size > 0 ? [] : [apart];
        return [
          apart,
          ...Array.from(shared, (activity) => ({ weight, of: paths.map((path) => absence(path, activity)) })),
        ];
      }),
  };
}

/** `siblingsApart` for `minimizeExactly`, which takes it in every market. */
export function siblingsApartExactly(families: readonly Family[]): HardObjective {
  const inMarket = (market: Market): HardObjective =>
    apartByActivity(groupsOf(market, families), activityNumbers(market));
  return {
    name: 'siblings',
    evaluate: (matching) => inMarket(matching.market).evaluate(matching),
    formulate: (lattice) => inMarket(lattice.market).formulate(lattice),
  };
}
