import type { Policy } from '@smcut/jobs';
import type { ComponentChildren, JSX } from 'preact';
import type { Data } from '../../work.js';
import type { Loaded } from '../../worker/load.js';
import type { Verdict } from '../../worker/policies.js';

/** A verdict with what it was given on, as the policy may have moved on. */
export interface Checked extends Verdict {
  readonly data: Data;
  readonly policy: Policy;
}

export interface RuleProps {
  readonly policy: Policy;
  /** Sets these keys, and removes those that ask for nothing. */
  readonly set: (change: Policy) => void;
  readonly loaded: Loaded;
  readonly checked?: Checked;
  /** Which forecasts to show: also those that wait to be asked for, or not. */
  readonly forecasts?: 'all' | 'quick';
  /** Advice on changing the data, where they can be changed. */
  readonly advise: (advice: string) => string;
}

interface Props {
  readonly title: string;
  readonly lead: string;
  /** A rule without any does not apply to the data. */
  readonly children?: ComponentChildren;
}

export function RuleCard({ title, lead, children }: Props): JSX.Element {
  return (
    <section class={children ? 'card' : 'card idle'} aria-label={title}>
      <h3>{title}</h3>
      <p class="lead">{lead}</p>
      {children}
    </section>
  );
}
