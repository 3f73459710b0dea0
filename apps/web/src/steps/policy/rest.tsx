/** The parts of a policy that no card has menus for. They hold all the same, and can be edited as text. */
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../advice.js';
import { labelOf } from '../../controls.js';
import { aside } from '../../engine.js';
import { TextField } from '../../parts/fields.js';
import { type Key, keysOf, MECHANISM_KEYS, mechanismIn, SCHEMAS } from '../../policy.js';
import { uploadOf } from '../../work.js';
import { RuleCard, type RuleProps } from './card.js';
import { PERIOD_KEYS } from './periods.js';

const SHOWN: readonly Key[] = [
  'priority',
  'eligible',
  'reserves',
  'reserveRule',
  'guarantee',
  'fallback',
  'lottery',
  'improve',
  'searchTies',
  'objectives',
  'maxRank',
  ...PERIOD_KEYS,
];

function Part({ name, policy, set }: RuleProps & { readonly name: Key }): JSX.Element {
  const text = JSON.stringify(policy[name]);
  const [refused, setRefused] = useState<{ typed: string; fault: string }>();
  const [busy, setBusy] = useState(false);
  useLayoutEffect(() => setRefused(undefined), [text]);
  // The policy may change while the text is read.
  const latest = useRef(set);
  latest.current = set;
  const commit = (typed: string): void => {
    setBusy(true);
    void aside((api) => api.policyIn(uploadOf('This text', `${name}: ${typed}`)))
      .then(
        (read) => (setRefused(undefined), latest.current({ [name]: read[name] })),
        (error: unknown) => setRefused({ typed, fault: `${messageOf(error)}. Still using ${text}.` }),
      )
      .finally(() => setBusy(false));
  };
  return (
    <div class="stated" aria-busy={busy}>
      <TextField
        label={labelOf(name)}
        hint={refused ? <span role="alert">{refused.fault}</span> : SCHEMAS[name].description}
        placeholder="None"
        value={refused?.typed ?? text}
        onChange={commit}
      />
      <div class="row">
        <button
          class="link"
          aria-label={`Remove: ${labelOf(name)}`}
          onClick={() => set({ [name]: undefined })}
        >
          Remove
        </button>
      </div>
    </div>
  );
}

export function Rest(props: RuleProps): JSX.Element | null {
  const { policy } = props;
  const isShown = (key: Key): boolean =>
    MECHANISM_KEYS.includes(key) ? key in mechanismIn(policy).options : SHOWN.includes(key);
  const names = keysOf(policy).filter((key) => !isShown(key));
  if (names.length === 0) return null;
  return (
    <RuleCard
      title="Also in this policy"
      lead="These have no menus. They hold as they are written, and are saved with the rest."
    >
      {names.map((name) => (
        <Part key={name} {...props} name={name} />
      ))}
    </RuleCard>
  );
}
