export { siblingsApartExactly } from './any-order.js';
export type { Activities, Family } from './families.js';
export {
  type FamilyOutcome,
  keepTogether,
  type KeepTogetherOptions,
  type Togetherness,
} from './keep-together.js';
export { checkClaims, type Claims } from './priority/check.js';
export type { PriorityOptions } from './priority/contest.js';
export { siblingPriority, type SiblingPriority } from './priority/solve.js';
export { type AllTogether, allTogether, siblingsOutOfStep } from './same-order.js';
export { siblingPairWeights, siblingsApart, type Stay, staysTogether } from './same-school.js';
