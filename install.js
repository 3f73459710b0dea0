// Installs packages of this checkout into the project in the current folder: node install.js NAME...
import { main } from './tooling/scripts/vendor.js';

main(process.argv.slice(2));
