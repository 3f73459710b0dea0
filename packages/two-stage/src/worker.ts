export { help as default } from './stream.js';
