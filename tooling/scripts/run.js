// Usage: run.js [TOOL ARGS...]. Installs and builds if needed, then runs one of the workspace's tools.
import { ensureBuilt, runWithTools } from './workspace.js';

/** @param {string} word */
const quote = (word) => (/^[\w@=:./-]+$/.test(word) ? word : JSON.stringify(word));

ensureBuilt();
const words = process.argv.slice(2);
if (words.length > 0) process.exitCode = runWithTools(words.map(quote).join(' '));
