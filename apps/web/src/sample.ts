import type { MarketName } from '@smcut/jobs';

export interface RandomSample {
  readonly kind: 'random';
  readonly name: MarketName;
  readonly students: number;
  readonly schools: number;
  readonly seed: number;
}

/** A made-up market, for the theory's views. Choosing one leaves the office's work as it is. */
export type Sample = { readonly kind: 'example'; readonly name: MarketName } | RandomSample;
