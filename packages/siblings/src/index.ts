export type { Activities, Family } from './families.js';
export {
  type FamilyOutcome,
  keepTogether,
  type KeepTogetherOptions,
  type Togetherness,
} from './keep-together.js';
export { type AllTogether, allTogether } from './same-order.js';
export { siblingPairWeights, siblingsApart, type Stay, staysTogether } from './same-school.js';
