export { TiesError } from './errors.js';
export { fewestUnplaced, type Formula, type Goal, type PairSum } from './goals.js';
export { improve, type Improvement, type ImproveOptions } from './improve.js';
export { type AllocationOptions, bestAllocation, mostPlaced } from './most-placed.js';
export type { MostPlaced, MostPlacedOptions } from './optimise.js';
export type { Allows } from './tied.js';

export { blockingPairsOf, type Notion } from './strong/blocking.js';
export { type NotionOptions, stableUnder } from './strong/find.js';
