import {
  checkCouples,
  fatesOf,
  matchCouples,
  withCouples,
  type Coupled,
  type CoupleFate,
  type CouplesMatch,
} from '@smcut/couples';
import type { Matching } from '@smcut/lattice';
import { matchingFrom } from '../../rounds/stage.js';
import type { Ground, Judgement, Mechanism } from '../mechanism.js';
import { coupleLetter, describeCouples } from './document.js';
import type { CoupleFields, CoupleVerdict } from './outcome.js';

const PASSED: Ground = {
  fields: {},
  passedOver: {
    status: 'allocated',
    text: 'would have kept you, so this matching is not stable. With couples, there may be none that is.',
  },
};

function judged(coupled: Coupled, matching: Matching): Judgement<CoupleVerdict> {
  const { market, couples } = coupled;
  const { blocking, split, blockingAgents, overCapacity } = checkCouples(coupled, matching);
  const blockingCouples = blocking.filter(({ students }) => students.length > 1);
  // A member alone wants no other school, and so is judged only with their partner.
  const isOpen = new Uint8Array(market.slots.length).fill(1);
  const { start } = market.preferences;
  const places = new Map<number, [couple: number, member: number]>();
  couples.forEach(({ members }, couple) =>
    members.forEach((student, member) => {
      isOpen.fill(0, start[student], start[student + 1])[matching.entries[student]] = 1;
      places.set(student, [couple, member]);
    }),
  );
  let fates: CoupleFate[] | undefined;
  return {
    ordered: matchingFrom(market.restrictedTo(isOpen), matching.schools),
    isOffOffer: blockingCouples.length + split.length > 0,
    isBestEffort: split.length + blockingAgents.length + overCapacity.length === 0,
    fields: { blockingCouples, splitCouples: split },
    groundFor: () => PASSED,
    jointOf(student) {
      const place = places.get(student);
      if (!place) return undefined;
      const couple = (fates ??= fatesOf(coupled, matching))[place[0]];
      return { rank: couple.rank, letter: coupleLetter(couple, place[1]), couple: { ...couple } };
    },
  };
}

export const couplesRecord: Mechanism<object, CoupleFields, CoupleVerdict> = {
  name: 'couples',
  label: 'Couples',
  givesUp: 'There may be no stable matching, and a truthful list is not always best.',
  options: {},
  yields: [],
  takesSupervisors: false,
  pursues: ['most-placed'],
  standsAlone: true,
  commands: ['solve', 'validate', 'verify', 'explain', 'explain a given matching'],
  refuses: ['fallback', 'guarantee', 'waitlists', 'byGroup'],
  isImpliedBy: ({ couples }) => couples !== undefined,
  prepare: ({ couples = [] }) => ({
    options: {},
    offer(market) {
      const coupled = withCouples(market, couples);
      let found: CouplesMatch | undefined;
      return {
        market,
        search: async (objectives, { timeLimit, solver, signal }) =>
          (found = await matchCouples(coupled, {
            mostPlaced: objectives.length > 0,
            timeLimit,
            solver,
            signal,
          })),
        fieldsFor: (matching) => ({
          stable: found?.stable,
          stableExists: found?.exists,
          blocking: found?.blocking,
          couples: fatesOf(coupled, matching).map(({ members, rank }) => ({
            members,
            schools: members.map((member) => matching.schoolOf(member)),
            rank,
          })),
          notion: found?.stable ? 'stable' : 'within-limits',
        }),
      };
    },
    judge: (matching) => judged(withCouples(matching.market, couples), matching),
  }),
  describe: describeCouples,
};
