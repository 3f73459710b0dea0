export { RulesError } from './errors.js';
export { fill, type FillChanges, type Filled, type Offer, type Vacancy } from './fill.js';
export { drawLottery, type Drawn, type LotteryOptions, type OfficeLottery } from './lottery/draw.js';
export { redrawOf } from './lottery/redraw.js';
export { type SavedLottery, saveLottery } from './lottery/saved.js';
export {
  admissionsFrom,
  type AdmissionsOptions,
  type AdmissionsSpec,
  marketFrom,
  marketOf,
  reservedSeatsOf,
} from './market.js';
export { rankByCriteria } from './priorities.js';
export {
  type Admissions,
  type Criteria,
  type Criterion,
  criterionOf,
  type Reserve,
  type ReserveRule,
  type Rules,
} from './rules.js';
export { type Queue, type Waitlist, waitlistsOf } from './waitlists.js';
