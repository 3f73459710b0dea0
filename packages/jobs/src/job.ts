import { InputError } from '@smcut/io';
import { checkStability, type Matching, refuseNearMisses } from '@smcut/lattice';

export interface JobOptions {
  readonly signal?: AbortSignal;
  /** Told the milliseconds from integer lists to the checked answer. They are kept out of the result, which repeats. */
  readonly onTiming?: (solveMs: number) => void;
}

/** Refuses a slip for one of a job's own options, or for one that all jobs take. */
export function checkOptions<Options extends JobOptions>(
  options: Options,
  own: readonly (keyof Options & string)[],
): void {
  refuseNearMisses(options, [...own, 'signal', 'onTiming'], InputError);
}

/** Starts the clock, and returns what stops it. */
export function startClock({ signal, onTiming }: JobOptions): () => void {
  signal?.throwIfAborted();
  if (!onTiming) return () => {};
  const began = performance.now();
  return () => onTiming(performance.now() - began);
}

/** No matching leaves a job without passing the check that is written from the definition. */
export function certified(matching: Matching, { weak = false } = {}): Matching {
  if (checkStability(matching, { weak }).stable) return matching;
  throw new Error('the matching that was found is not stable');
}
