import { CodedError } from '@smcut/lattice';

/** A couple, a list or an option that does not make sense. */
export class CouplesError extends CodedError {
  override readonly name = 'CouplesError';
}
