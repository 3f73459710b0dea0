export { WaiversError } from './errors.js';
export { waive, type WaiveOptions, type Waived } from './waive.js';
