import { InfeasibleError } from '@smcut/representability';
import { blockingPairsOf, stableUnder } from '@smcut/ties';

import { oneOf } from '../policy/schema.js';
import type { Mechanism } from './mechanism.js';

export interface NotionOptions {
  /** Under `strong` a pair blocks if one gains and the other loses nothing, and under `super` if neither loses. */
  readonly stability?: 'strong' | 'super';
}

const WORDS = { strong: 'strongly stable', super: 'super-stable' } as const;

export const notionWords = ({ stability = 'strong' }: NotionOptions): (typeof WORDS)[keyof typeof WORDS] =>
  WORDS[stability];

export const strongStability: Mechanism<NotionOptions, object, NotionOptions> = {
  name: 'strong-stability',
  label: 'Strong and super stability',
  givesUp: 'With ties there is often no such matching.',
  options: {
    stability: oneOf(
      'Ties stay ties, and a pair blocks if one gains and neither loses (strong), or if neither loses (super).',
      ['strong', 'super'],
    ),
  },
  yields: [],
  takesSupervisors: true,
  pursues: ['student-optimal'],
  commands: ['solve', 'validate', 'verify', 'explain', 'explain a given matching', 'diff'],
  prepare(_, { stability = 'strong' }) {
    return {
      options: { stability },
      offer: (market) => ({
        market,
        async search(objectives, { timeLimit, solver, signal }) {
          const matching = await stableUnder(market, stability, { timeLimit, solver, signal });
          if (matching)
            return { matching, optimal: objectives.length === 0 || !market.supervisors, weak: true };
          throw new InfeasibleError([
            { description: `${stability} stability: no matching is ${WORDS[stability]}`, addTo() {} },
          ]);
        },
        fieldsFor: () => ({ notion: WORDS[stability].replace(' ', '-') }),
      }),
      judge: (ordered) => ({
        ordered,
        blockingPairs: blockingPairsOf(ordered, stability),
        fields: { stability },
      }),
    };
  },
  summarise: (options) => ['Ties', `no lottery decided: the matching is ${notionWords(options)}`],
  describe: (result) => ({
    headline: `A ${notionWords((result as { policy?: NotionOptions }).policy ?? {})} matching`,
    facts: [],
  }),
};
