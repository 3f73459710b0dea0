export { help as default } from './fast/stream.js';
