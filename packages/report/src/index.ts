export { isolated } from './direction.js';
export { type Absent } from './table.js';
export {
  type Block,
  type Blocks,
  deferred,
  type Document,
  type Fact,
  type Figure,
  figures,
  paragraph,
  placeholder,
  section,
  sideBySide,
  warning,
} from './document.js';
export {
  bigFigure,
  counted,
  figure,
  fixed,
  listed,
  meansLike,
  ordinal,
  percent,
  rounded,
  signed,
  twoDecimals,
} from './numbers.js';
export {
  type Arc,
  type Chart,
  type Colour,
  type CutDrawing,
  type GraphNode,
  heightOf,
  type Histogram,
  type Legend,
  type Line,
  type LineChart,
  type OrderDrawing,
  type Picture,
} from './pictures.js';
export { type Sheet, sheetsOf } from './sheets.js';
export { formatSummary, printable, type Section, type Summary, summaryOf } from './summary.js';
export {
  type Cell,
  type Column,
  field,
  type Phrase,
  type Table,
  table,
  type TableOptions,
  type Text,
  type Tone,
} from './table.js';
