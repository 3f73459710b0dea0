export {
  chances,
  type Chances,
  type ChancesOptions,
  type Cutoff,
  type Cutoffs,
  seedOfDraw,
} from './chances.js';
export { PlanningError } from './errors.js';
export { expand, type ExpandOptions, type Expansion, type SeatPlan } from './expand.js';
export { offersFor, overbook, type OverbookOptions, type Overbooking, overflowChance } from './overbook.js';
export { type Assign, directionsOf, pacer, type Seats, type WorkOptions } from './seats.js';
