// Usage: child.js TRIAL ARGUMENTS_AS_JSON. Times one trial in a fresh process, compilation included.
import { trials, type Work } from './trials.js';

const setUp = trials[process.argv[2] as keyof typeof trials] as (...given: unknown[]) => Promise<Work>;
const work = await setUp(...JSON.parse(process.argv[3]));
// The set-up's garbage is not the work's to collect.
globalThis.gc?.();
const began = performance.now();
const found = await work();
const ms = performance.now() - began;
const finding = typeof found === 'number' ? { value: found } : found;
const peakMiB = process.resourceUsage().maxRSS / 1024;
process.stdout.write(JSON.stringify({ ms, peakMiB, ...finding }), () => process.exit());
