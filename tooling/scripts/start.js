// `npm start [-- ARGS]`: installs and builds if needed, then runs the command, or with no arguments the tour.
import { pathToFileURL } from 'node:url';
import { tour } from './tour.js';
import { buildCommand, command, install } from './workspace.js';

install();
buildCommand();
// npm runs scripts in the root, but the user's paths are relative to where they typed.
process.chdir(process.env.INIT_CWD ?? '.');
if (process.argv.length === 2) console.log(tour());
else await import(pathToFileURL(command).href);
