// Usage: child.js TRIAL ARGUMENTS_AS_JSON [WARM_UP_MS]. Times one trial in a fresh process.
import { peakMiB } from './memory.js';
import { trials, type Work } from './trials.js';

const [name, given, warmUpMs = '0'] = process.argv.slice(2);
const setUp = trials[name as keyof typeof trials] as (...given: unknown[]) => Promise<Work>;
const work = await setUp(...JSON.parse(given));
// The set-up's garbage is not the work's to collect.
globalThis.gc?.();
for (const until = performance.now() + Number(warmUpMs); performance.now() < until;) await work();

const began = performance.now();
const found = await work();
const ms = performance.now() - began;
const finding = typeof found === 'number' ? { value: found } : found;
process.stdout.write(JSON.stringify({ ms, peakMiB: peakMiB(), ...finding }), () => process.exit());
