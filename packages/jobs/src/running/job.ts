import { checkStability, type Matching, type Placement } from '@smcut/lattice';

export interface JobOptions {
  readonly signal?: AbortSignal;
  /** Told the milliseconds from integer lists to the checked answer. They are kept out of the result, which repeats. */
  readonly onTiming?: (solveMs: number) => void;
}

/** Starts the clock, and returns what stops it. */
export function startClock({ signal, onTiming }: JobOptions): () => void {
  signal?.throwIfAborted();
  if (!onTiming) return () => {};
  const began = performance.now();
  return () => onTiming(performance.now() - began);
}

/** No matching leaves a job without passing the check that is written from the definition. */
export function certified(matching: Matching): Matching {
  if (checkStability(matching).stable) return matching;
  throw new Error('the matching that was found is not stable');
}

export interface Assignment {
  /** One row for each student present, in input order. */
  readonly matching: Placement[];
}

/** Adds the rows as a field that is built when first read, as a summary of millions needs none of them. */
export function withRows<Fields extends object>(fields: Fields, matching: Matching): Fields & Assignment {
  let rows: Placement[] | undefined;
  return {
    ...fields,
    get matching() {
      return (rows ??= matching.toJSON());
    },
  };
}
