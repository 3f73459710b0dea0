export type { ChoiceIn, MarketArrays, RotationSearch, Seating, Seats, SplitOf, Verdicts } from './choice.js';
export { schoolOptimalMatching, studentOptimalMatching } from './deferred-acceptance.js';
export { CodedError, MarketError } from './errors.js';
export {
  groupBy,
  type Lists,
  type MarketLists,
  ownersOf,
  packLists,
  type RankedLists,
  type SupervisedLists,
  type Supervisors,
} from './lists.js';
export { ALWAYS, type Implications, type Literal, NEVER } from './literals.js';
export type { Keyed, MarketInput, RankingInput } from './input.js';
export {
  checkedMarket,
  type Choice,
  Market,
  type MarketChanges,
  requireOneSeat,
  type Split,
} from './market.js';
export { compare, join, Matching, meet, type Pair, type Placement } from './matching.js';
export type { Agent } from './names.js';
export { type Move, RotationPoset } from './poset.js';
export { numberOfId, type Random, seededRandom, shuffle } from './random.js';
export { redrawOf } from './kernel/redraw.js';
export { Rosters } from './kernel/rosters.js';
export { RotationFinder } from './kernel/rotation-finder.js';
export type { Rotations } from './kernel/rotation-log.js';
export type { MarketSpec, Ranking } from './spec.js';
export { nearestWord, refuseNearMisses } from './spelling.js';
export { checkStability, type Stability, type StabilityOptions } from './stability.js';
export { type Chain, type Count, type CountOptions, type SampleOptions, Sublattice } from './sublattice.js';
export { breakTies, type Lottery, sortTies, type TieBreak, type TieOptions } from './ties.js';
