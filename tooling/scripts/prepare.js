// npm calls this when it installs the repository from git, and then packs the command that it builds.
import { buildCommand, install } from './workspace.js';

// pnpm calls it after each install in a checkout, where nothing needs building yet.
if (!process.env.npm_config_user_agent?.startsWith('pnpm/')) {
  install();
  buildCommand();
}
