import type { Problem } from '@smcut/io';
import { type Pair, studentOptimalMatching } from '@smcut/lattice';
import { checkClaims, type Claims, siblingPriority } from '@smcut/siblings';
import { flag, oneOf, whole } from '../../policy/schema.js';
import type { Ground, Mechanism } from '../mechanism.js';
import { keptTiersText, priorityBlocks, priorityFacts, priorityGainFact } from './document.js';
import {
  campusKind,
  type ClaimOptions,
  type ClaimVerdict,
  hasActivities,
  type PriorityFields,
  type PriorityForecast,
  priorityOptionsOf,
  priorityOutcomeOf,
  priorityPointer,
} from './outcome.js';

function groundIn(claims: Claims, student: number, entry: number): Ground {
  const claimFrom = claims.providerOf(student, claims.reordered.market.preferences.items[entry]);
  if (claimFrom === null) return { fields: { claimFrom } };
  return {
    fields: { claimFrom },
    advantage: { yours: `a claim through your sibling ${claimFrom}`, theirs: 'a sibling’s claim' },
    passedOver: { status: 'claim-unmet', text: 'is full, and your claim there is not met.' },
  };
}

/** A later round gives and takes claims, but withdraws no offer: at a full school, a claim may have come or gone. */
function changedClaims({ siblings }: Problem, { reordered, providerOf }: Claims): (pair: Pair) => boolean {
  const { market, schools } = reordered;
  const [seated, hasSibling] = [
    new Int32Array(market.schoolCount + 1),
    new Uint8Array(market.schoolCount + 1),
  ];
  for (const school of schools) seated[school + 1]++;
  for (const family of siblings) for (const member of family) hasSibling[schools[member] + 1] = 1;
  return ({ student, school }) => {
    const index = market.schoolIndex(school);
    return (
      seated[index + 1] >= market.capacities[index] &&
      (hasSibling[index + 1] === 1 || providerOf(student, index) !== null)
    );
  };
}

export const siblingPriorityRecord: Mechanism<ClaimOptions, PriorityFields, ClaimVerdict, PriorityForecast> =
  {
    name: 'sibling-priority',
    label: 'Sibling priority',
    givesUp:
      'Children without a claim lose seats, a truthful list is not always best, and some claims may go unmet.',
    options: {
      siblingPriority: flag('A seat won on merit gives siblings priority on its campus.'),
      by: oneOf('Where a claim holds. By default activity, if there are any.', ['school', 'activity']),
      keepTiers: whole('Tiers up to this stay ahead of all claims.'),
    },
    yields: [],
    takesSupervisors: false,

    prepare(problem, given) {
      const priority = priorityOptionsOf(problem, given);
      const [by, { keepTiers }] = [campusKind(problem, given), given];
      return {
        options: { siblingPriority: true, by, ...(keepTiers !== undefined && { keepTiers }) },
        laterFields: { siblingPriority: { by, keepTiers: keepTiers ?? null } },
        offer(market, signal) {
          const found = siblingPriority(market, problem.siblings, { ...priority, signal });
          return {
            market,
            point: { matching: found.matching, optimal: found.stable },
            ordered: () => found.reordered,
            fieldsFor: () => ({
              unmetClaims: found.unmetClaims,
              siblingPriority: priorityOutcomeOf(problem, given, studentOptimalMatching(market), found),
            }),
          };
        },
        judge(matching, isLater) {
          const claims = checkClaims(matching, problem.siblings, priority);
          const providerOf = (student: number): string | null =>
            claims.providerOf(student, matching.schools[student]);
          return {
            ordered: claims.reordered,
            excuses: isLater ? changedClaims(problem, claims) : undefined,
            isBestEffort: claims.fair,
            fields: { unmetClaims: claims.unmetClaims, fair: claims.fair },
            groundFor: (student, entry) => groundIn(claims, student, entry),
            lastOf: (student) => ({ hasClaim: providerOf(student) !== null }),
            routeOf(student) {
              const [provider, onMerit] = [providerOf(student), claims.onMerit(student)];
              if (provider === null) return { fields: {}, text: '' };
              return {
                fields: { onMerit },
                text: onMerit ? '' : `You have it by sibling priority, through the seat of ${provider}.`,
              };
            },
          };
        },
      };
    },

    recognises(problem, matching) {
      if (problem.siblings.length === 0 || problem.lists.supervisors) return false;
      const campuses = hasActivities(problem) ? [problem.activities, undefined] : [undefined];
      return campuses.some((activities) => checkClaims(matching, problem.siblings, { activities }).fair);
    },
    foresee: priorityPointer,
    forecast: ({ priorityGain }, options) => priorityGainFact(priorityGain, options),
    summarise: ({ keepTiers = null }) => [
      'Siblings',
      `those with a claim go first${keptTiersText({ keepTiers })}`,
    ],
    describe(result) {
      const { siblingPriority: priority, unmetClaims = [] } = result;
      if (!priority) return { facts: [] };
      return {
        headline: `${unmetClaims.length > 0 ? 'A fair' : 'A stable'} matching under sibling priority`,
        facts: priorityFacts(priority, unmetClaims, result),
        blocks: priorityBlocks(priority, unmetClaims, result),
      };
    },
  };
