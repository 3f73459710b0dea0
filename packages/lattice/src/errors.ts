/** The same in every copy of this package. */
const MARK = Symbol.for('smcut.error');

/** What every error of smcut carries. Its message names an option between backticks, and never as a flag. */
export class CodedError extends Error {
  /** The kind of fault, for programs. */
  readonly code: string;
  /** The option at fault, if it is one. */
  readonly option?: string;

  constructor(message?: string, details: ErrorOptions & { code?: string; option?: string } = {}) {
    super(message, details);
    this.code = details.code ?? (details.option === undefined ? 'bad-input' : 'bad-option');
    this.option = details.option;
    Object.defineProperty(this, MARK, { value: true });
  }

  /** As `instanceof`, but also for the errors of another copy, as when ESM and CommonJS are both loaded. */
  static is(error: unknown, code?: string): error is CodedError {
    return (
      typeof error === 'object' &&
      error !== null &&
      MARK in error &&
      (code === undefined || (error as unknown as CodedError).code === code)
    );
  }
}

/** A market, matching or set of rotations that does not make sense. The message names the cause. */
export class MarketError extends CodedError {
  override readonly name = 'MarketError';
}
