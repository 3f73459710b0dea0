import type { Problem } from '@smcut/io';
import type { ComponentChildren, JSX } from 'preact';
import type { StepProps } from '../step.js';

export interface RuleProps extends StepProps {
  readonly problem: Problem;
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
