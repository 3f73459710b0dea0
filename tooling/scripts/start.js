// `npm start [-- ARGS]`: installs and builds if needed, then runs the command, by default on the example.
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildCommand, command, install, root } from './workspace.js';

install();
buildCommand();
// npm runs scripts in the root, but the user's paths are relative to where they typed.
process.chdir(process.env.INIT_CWD ?? '.');
const example = relative('.', join(root, 'apps/cli/examples/district.json'));
if (process.argv.length === 2) process.argv.push('solve', example, '--objective', 'egalitarian');
await import(pathToFileURL(command).href);
