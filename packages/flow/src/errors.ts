/** A graph or a DIMACS file that does not make sense. The message names the place and the cause. */
export class NetworkError extends Error {
  override readonly name = 'NetworkError';
  /** The kind of fault, for programs. */
  readonly code: string;
  /** The option at fault, if it is one. */
  readonly option?: string;

  constructor(message?: string, details: ErrorOptions & { code?: string; option?: string } = {}) {
    super(message, details);
    this.code = details.code ?? 'bad-network';
    this.option = details.option;
  }
}
