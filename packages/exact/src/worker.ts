import { parentPort } from 'node:worker_threads';
import type { Program } from './program.js';
import { type Limits, loadHighs, runHighs } from './solver.js';

const highs = loadHighs();

parentPort?.on('message', async ({ program, limits }: { program: Program; limits: Limits }) => {
  const outcome = runHighs(await highs, program, limits, (sofar) =>
    parentPort?.postMessage({ outcome: sofar, final: false }),
  );
  parentPort?.postMessage({ outcome, final: true });
});
