/** A graph or a DIMACS file that does not make sense. The message names the place and the cause. */
export class NetworkError extends Error {
  override readonly name = 'NetworkError';
}
