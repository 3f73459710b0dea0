export { drawBlocks } from './blocks.js';
export { renderChart } from './charts.js';
export type { Markup } from './markup.js';
export { drawDocument, drawSummary, renderReport, type ReportOptions } from './page.js';
export { styles } from './styles.js';
