import { CodedError } from '@smcut/lattice';

/** A rule, lottery or change that does not make sense, or rules that cannot be combined. */
export class RulesError extends CodedError {
  override readonly name = 'RulesError';
}
