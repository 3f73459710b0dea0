import type { JSX } from 'preact';
import type { Data, Settings, Work } from '../work.js';
import type { Loaded } from '../worker/load.js';

export interface StepProps {
  readonly work: Work;
  /** While the files are being read again, this is the reading before. */
  readonly loaded: Loaded;
  readonly onChange: (work: Work) => void;
}

export interface DataProps {
  readonly data: Data;
  readonly onChange: (data: Data) => void;
}

export const settingsSetter =
  ({ work, onChange }: StepProps) =>
  (change: Settings): void =>
    onChange({ ...work, data: { ...work.data, settings: { ...work.data.settings, ...change } } });

export function Onward({ to, children }: { readonly to: string; readonly children: string }): JSX.Element {
  return (
    <a class="onward" href={to}>
      {children}
    </a>
  );
}

/** Later rounds build on offers that went out, so what decided those is fixed. */
export function Locked({ work: { rounds } }: Pick<StepProps, 'work'>): JSX.Element | null {
  if (rounds.length === 0) return null;
  return (
    <p class="callout">
      This is fixed, because later rounds build on the first offers. To change it, take those rounds back
      under <a href="#changes">Changes</a>. Late applicants and new seats go there too.
    </p>
  );
}
