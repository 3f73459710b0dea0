/** A market, matching or set of rotations that does not make sense. The message names the cause. */
export class MarketError extends Error {
  override readonly name = 'MarketError';
}
