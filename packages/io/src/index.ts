export { type Changes, readChanges } from './results/changes.js';
export { problemSchema } from './read/document/schema.js';
export { withLottery } from './build/finish.js';
export { type Format, formatOf } from './decode/formats.js';
export { findId } from './build/ids.js';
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
export { type MadeWith, madeWithCell, madeWithOf } from './results/made-with.js';
export { type MatchingFile, readCarriedPolicy, readMatching } from './results/matching.js';
export { formatNote, InputError, type Note } from './notes.js';
export { holdsNames } from './build/attributes.js';
export { parseNumber } from './decode/numbers.js';
export { type Layout, type NamedBytes, type ProblemInput, type ReadOptions } from './options.js';
export { type Role, roles, type TableRole, tableRoles } from './mapping.js';
export type {
  CostTable,
  CoupleList,
  Period,
  PairTable,
  Problem,
  ScenarioChanges,
  StageChanges,
  StageCost,
  TwoStageSection,
} from './problem.js';
export { readSettings, type Settings } from './read/settings.js';
export { decodeText, readProblem } from './read-problem.js';
export { type Draw, type Ticket, ticketsOf } from './results/tickets.js';
export { lotteryTable } from './write/lottery.js';
export { writeProblem } from './write/problem.js';
export { type Cell, type OutputTable, writeCsv, writeWorkbook } from './write/tables.js';
export { type ReadAhead, readAhead } from './decode/bytes/ahead.js';
