export { type Block, checkCouples, type CoupleFate, type CouplesStability, fatesOf } from './check.js';
export {
  type Applicant,
  type Couple,
  type Coupled,
  couplesMarket,
  type CouplesSpec,
  withCouples,
} from './coupled.js';
export { CouplesError } from './errors.js';
export { type CouplesMatch, type CouplesOptions, matchCouples } from './match.js';
