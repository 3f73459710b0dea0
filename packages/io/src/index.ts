export { type Changes, readChanges } from './changes.js';
export { problemSchema } from './document/schema.js';
export { withLottery } from './finish.js';
export { type Format, formatOf } from './formats.js';
export { findId } from './ids.js';
export { limits } from './limits.js';
export {
  type ColumnMapping,
  type ColumnRole,
  columnRoles,
  type Mapping,
  type TableLayout,
  tableLayouts,
  type TableMapping,
  withoutSamples,
} from './mapping.js';
export { type MadeWith, madeWithCell } from './made-with.js';
export { type MatchingFile, readMatching } from './matching.js';
export { formatNote, InputError, type Note } from './notes.js';
export { parseNumber } from './numbers.js';
export {
  type Layout,
  type NamedBytes,
  type ProblemInput,
  type ReadOptions,
  type Role,
  roles,
  type TableRole,
  tableRoles,
} from './options.js';
export type {
  CostTable,
  PairTable,
  Problem,
  ScenarioChanges,
  StageChanges,
  StageCost,
  TwoStageSection,
} from './problem.js';
export { decodeText, readProblem } from './read.js';
export { type Draw, type Ticket, ticketsOf } from './tickets.js';
export { lotteryTable } from './write/lottery.js';
export { writeProblem } from './write/problem.js';
export { type Cell, type OutputTable, writeCsv, writeWorkbook } from './write/tables.js';
export { type ReadAhead, readAhead } from './tables/bytes/ahead.js';
