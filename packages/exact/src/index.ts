export type { HardObjective, Linear, Maximum } from './formula.js';
export { type AnyObjective, type ExactOptimum, type ExactOptions, minimizeExactly } from './minimize.js';
export { balanced, equalSides } from './objectives.js';
export type { Program } from './program.js';
export { type Limits, localSolver, type Outcome, type Solver } from './solver.js';

export { ProgramBuilder, type Terms } from './builder.js';
