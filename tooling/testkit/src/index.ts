export * from './exhaustive.js';
export * from './figures.js';
export * from './markets.js';
export * from './rules.js';
