// Reads large files from their bytes, without a string for each id. `../src/decode/bytes` is its caller.
export { clear, column, counts, input, marks, output, ranks, reserve } from './buffers';
export { scanCells, scanLines, scanLong } from './csv';
export { touched } from './dictionary';
export { scanJson } from './json';
