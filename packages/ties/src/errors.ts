import { CodedError } from '@smcut/lattice';

/** A matching or option that does not make sense, or constraints that no matching was found to meet. */
export class TiesError extends CodedError {
  override readonly name = 'TiesError';
}
