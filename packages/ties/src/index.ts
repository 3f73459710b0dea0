export { TiesError } from './errors.js';
export type { Formula, Goal, PairSum } from './goals.js';
export { improve, type Improvement, type ImproveOptions } from './improve.js';
export { mostPlaced, type MostPlaced, type MostPlacedOptions } from './most-placed.js';
export type { Allows } from './tied.js';
