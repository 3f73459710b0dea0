/**
 * A statement about the matchings of a sublattice. It is ALWAYS, NEVER, or the index of a meta-rotation,
 * and then it holds exactly where that meta-rotation is eliminated.
 */
export type Literal = number;

/** The literal that holds in every matching. */
export const ALWAYS = -1;
/** The literal that holds in none. */
export const NEVER = -2;

/** Wherever `from[i]` holds, `to[i]` must hold. */
export interface Implications {
  readonly from: ArrayLike<Literal>;
  readonly to: ArrayLike<Literal>;
}
