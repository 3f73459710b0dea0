export { RulesError } from './errors.js';
export { fill, type FillChanges, type Filled, type Offer } from './rounds/fill.js';
export { type Vacancy } from './rounds/chains.js';
export { drawLottery, type Drawn, type LotteryOptions, type OfficeLottery } from './lottery/draw.js';
export { type SavedLottery, saveLottery } from './lottery/saved.js';
export {
  admissionsFrom,
  type AdmissionsOptions,
  type AdmissionsSpec,
  marketFrom,
  marketOf,
  reservedSeatsOf,
} from './market.js';
export { withOfficeRules } from './policy/apply.js';
export { type FallbackOptions, fallbackSeats } from './policy/fallback.js';
export { type Mark, type Reasons, reasonsOf, type RuleCount, type Unmet } from './policy/reasons.js';
export { columnsIn, studentsWhere } from './policy/rulebook.js';
export type {
  AppliedRules,
  Attribute,
  Attributes,
  Condition,
  Described,
  Expression,
  LocalCondition,
  Measure,
  OfficeRules,
  Priority,
} from './policy/stated.js';
export { columnKey } from './policy/syntax.js';
export { rankByCriteria } from './priorities.js';
export {
  type Admissions,
  type Criteria,
  type Criterion,
  criterionOf,
  reordered,
  type Reserve,
  type ReserveRule,
  type Rules,
} from './rules.js';
export { type Queue, putFirst, type Waitlist, waitlistsOf } from './waitlists.js';
