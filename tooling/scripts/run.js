// Usage: run.js [--build=FILTER] [TOOL ARGS...]. Installs, builds what FILTER selects, then runs a tool.
import { build, install, run } from './workspace.js';

const words = process.argv.slice(2);

install();
if (words[0]?.startsWith('--build=')) build(words.shift().slice('--build='.length));
if (words.length > 0) run(words);
