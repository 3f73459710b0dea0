import type { JSX } from 'preact';
import type { Open } from '../desk/opening.js';
import type { Data, Settings, Work } from '../work.js';
import type { Loaded } from '../worker/load.js';

export interface StepProps {
  readonly work: Work;
  /** While the files are being read again, this is the reading before. */
  readonly loaded: Loaded;
  readonly onChange: (work: Work) => void;
  readonly onOpen: Open;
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

/** Later rounds build on offers that went out, so what decided those is fixed, unless it must be mended. */
export const isLocked = ({ work, loaded }: StepProps): boolean =>
  work.rounds.length > 0 && loaded.problem !== undefined;

/** Advice on changing the data, where they can be changed. The example's files cannot. */
export const adviceIn = (step: StepProps, advice: string): string =>
  isLocked(step) || step.work.isExample ? '' : ` ${advice}`;

export function Locked(step: StepProps): JSX.Element | null {
  if (!isLocked(step)) return null;
  return (
    <p class="callout">
      This is fixed, because later rounds build on the first offers. To change it, take those rounds back
      under <a href="#changes">Changes</a>. Late applicants and new seats go there too.
    </p>
  );
}
