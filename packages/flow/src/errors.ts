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

/** Refuses a field that starts as the missing optional one does and is about as long, as `capacities` for `capacity`. */
export function refuseNearMiss(given: object, field: string): void {
  if (typeof given !== 'object' || field in given) return;
  for (const [key, value] of Object.entries(given)) {
    const isNear =
      key.toLowerCase().startsWith(field.slice(0, 6)) && Math.abs(key.length - field.length) <= 2;
    if (!isNear || value === undefined) continue;
    throw new NetworkError(`"${key}" would be ignored; did you mean "${field}"?`, {
      code: 'misspelt-field',
      option: field,
    });
  }
}
