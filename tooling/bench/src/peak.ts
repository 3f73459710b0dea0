// Loaded before the command, to tell its peak memory on file descriptor 3.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { peakMiB } from './memory.js';

if (isMainThread) process.on('exit', () => writeSync(3, String(peakMiB())));
