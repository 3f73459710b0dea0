export { counted, figure } from '../words/text.js';
export { drawSummary } from './blocks.js';
export { drawComparison } from './compare.js';
export { drawDigraph } from './digraph.js';
export { drawResult, renderReport, type ReportOptions } from './document.js';
export type { Markup } from './markup.js';
export { type Costing, drawOrder } from './order.js';
export { experimentChart } from './stages.js';
export { styles } from './styles.js';
