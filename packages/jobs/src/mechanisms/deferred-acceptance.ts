import type { Mechanism } from './mechanism.js';

export const deferredAcceptance: Mechanism = {
  name: 'deferred-acceptance',
  label: 'Deferred acceptance',
  givesUp:
    'Nothing: no priority is passed over, and in the student-optimal matching a truthful list is always best.',
  options: {},
  yields: ['lattice', 'ties', 'stages'],
  takesSupervisors: true,
  prepare: () => ({ options: {}, offer: (market) => ({ market }), judge: (ordered) => ({ ordered }) }),
};
