import { CodedError } from '@smcut/lattice';

/** Consents that make no sense, or a market that waivers cannot be used in. */
export class WaiversError extends CodedError {
  override readonly name = 'WaiversError';
}
