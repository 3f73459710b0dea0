import { columnKey, studentsWhere } from '@smcut/admissions';
import { InputError, type Problem } from '@smcut/io';
import { checkStability, Matching, type Pair } from '@smcut/lattice';
import { waive, type Waived } from '@smcut/waivers';
import { flag, oneOf } from '../../policy/schema.js';
import type { Ground, Judgement, Mechanism } from '../mechanism.js';
import { describeWaivers, waiverGainFact } from './document.js';
import {
  topGainOf,
  type WaiverFields,
  type WaiverGain,
  type WaiverOptions,
  waiverOutcomeOf,
  type WaiverVerdict,
} from './outcome.js';

const PASSED: Ground = {
  fields: {},
  passedOver: {
    status: 'waived',
    text: 'admitted someone whom you are ahead of, as you had consented. That did not cost you the seat: had you not consented, they would have lost it, and you would still not have had it.',
  },
};

function consentsIn(problem: Problem, { waivers }: WaiverOptions): Uint8Array | undefined {
  if (waivers === 'all') return undefined;
  if (waivers !== 'consenting')
    throw new InputError(`\`waivers\` must be "all" or "consenting", not ${JSON.stringify(waivers)}`);
  if (Object.keys(problem.attributes?.students ?? {}).some((header) => columnKey(header) === 'consent'))
    return studentsWhere(problem, 'student.consent');
  throw new InputError(
    '`waivers: consenting` needs a yes or no for each student: add "consent" to the students, or give `waivers: all`',
    { code: 'no-consents' },
  );
}

/** The market as given decides the waiting lists: a seat that comes free later is one that a student could get, so nothing is waived there. */
function judged(
  matching: Matching,
  isLater: boolean,
  consenting: Uint8Array | undefined,
  noneWorse?: boolean,
): Judgement<WaiverVerdict> {
  const { market, entries } = matching;
  const consents = (student: number): boolean => (consenting?.[student] ?? 1) === 1;
  let first: Waived | undefined;
  const offered = (): Waived => (first ??= waive(market, { consenting, noneWorse }));
  const strays = (): Pair[] =>
    market.studentIds.flatMap((student, index) =>
      !isLater &&
      entries[index] >= 0 &&
      market.isAcceptable(entries[index]) &&
      !offered().market.isAcceptable(entries[index])
        ? { student, school: market.schoolIds[matching.schools[index]] }
        : [],
    );
  const excuses = ({ student, school }: Pair): boolean => {
    if (!isLater) return offered().isWaived[market.entryOf(student, school)] === 1;
    return (
      consents(market.studentIndex(student)) &&
      matching.studentsAt(school).length >= market.capacities[market.schoolIndex(school)]
    );
  };
  return {
    ordered: matching,
    excuses,
    get isOffOffer() {
      return strays().length > 0;
    },
    get fields() {
      const notOnOffer = strays();
      return {
        waived: checkStability(matching).blockingPairs.filter(excuses),
        ...(notOnOffer.length > 0 && { notOnOffer }),
      };
    },
    groundFor: (student) => (consents(student) ? PASSED : { fields: {} }),
  };
}

export const waiversRecord: Mechanism<
  WaiverOptions,
  WaiverFields,
  WaiverVerdict,
  { readonly waiverGain?: WaiverGain }
> = {
  name: 'waivers',
  label: 'Waivers',
  givesUp:
    'Those who consent are passed over where that cannot harm them, and a truthful list is not always best.',
  options: {
    waivers: oneOf('Students let others pass them at schools that they could not get in any case.', [
      'all',
      'consenting',
    ]),
    noneWorse: flag('Offer only the matchings in which nobody does worse than without waivers.'),
  },
  columns: ['consent'],
  yields: ['lattice'],
  takesSupervisors: false,

  prepare(problem, { waivers, noneWorse }) {
    const consenting = consentsIn(problem, { waivers });
    return {
      options: { waivers, noneWorse },
      offer(market) {
        const found = waive(market, { consenting, noneWorse });
        return {
          market: found.market,
          ordered: ({ entries }) => Matching.fromEntries(market, entries),
          fieldsFor: (matching) => ({
            waived: found.passedOver(matching),
            waivers: waiverOutcomeOf(problem, found, matching, consenting),
          }),
        };
      },
      judge: (matching, isLater) => judged(matching, isLater, consenting, noneWorse),
    };
  },

  foresee(_, [{ market }]) {
    const waiverGain = market.supervisors ? undefined : topGainOf(waive(market));
    return waiverGain?.better ? { waiverGain } : {};
  },
  forecast: ({ waiverGain }, options) => waiverGainFact(waiverGain, options),
  summarise: ({ waivers }) => [
    'Waivers',
    `${waivers === 'all' ? 'everyone' : 'those who consent'} may be passed at schools that they could not get in any case`,
  ],
  describe: describeWaivers,
};
