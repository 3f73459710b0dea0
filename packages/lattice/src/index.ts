export { MarketError } from './errors.js';
export { type Lists, type MarketLists, type RankedLists, packLists } from './lists.js';
export { type Random, seededRandom } from './random.js';
export { breakTies, type Lottery, type TieBreak, type TieOptions } from './ties.js';
