import { deferredAcceptance } from './deferred-acceptance.js';
import type { Mechanism } from './mechanism.js';

/** Deferred acceptance, where the market has a row for each seat that a student needs. */
export const severalSeats: Mechanism = {
  ...deferredAcceptance,
  name: 'several-seats',
  label: 'Several seats for a student',
  givesUp: 'A student who needs several seats can sometimes gain by an untruthful list.',
  yields: ['lattice'],
  takesSupervisors: false,
  commands: ['solve', 'compare', 'validate', 'verify', 'lattice', 'check'],
  refuses: ['fallback', 'byGroup'],
  prepare: (problem, options) => ({
    ...deferredAcceptance.prepare(problem, options),
    offer: (market) => ({ market, fieldsFor: () => ({ notion: 'stable' }) }),
  }),
  isImpliedBy: ({ lists }) => lists.needs !== undefined,
};
