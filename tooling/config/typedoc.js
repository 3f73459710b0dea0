// The API reference: a module for each entry point that a package exports.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { Converter } from 'typedoc';
import { root } from '../scripts/workspace.js';

/** From the source file of each entry point to the name that users import. */
const specifiers = new Map();
for (const folder of readdirSync(join(root, 'packages'))) {
  const { name, exports } = JSON.parse(readFileSync(join(root, 'packages', folder, 'package.json'), 'utf8'));
  for (const [path, { '@smcut/source': source }] of Object.entries(exports))
    if (source) specifiers.set(join(root, 'packages', folder, source), posix.join(name, path));
}

/** @param {import('typedoc').Application} app */
function nameModules(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.children)
      module.name = specifiers.get(join(project.getSymbolIdFromReflection(module).fileName));
  });
}

export default {
  name: 'smcut',
  entryPoints: [...specifiers.keys()],
  plugin: [nameModules],
  tsconfig: join(root, 'tooling/config/tsconfig.all.json'),
  out: join(root, 'docs/api'),
  readme: 'none',
  disableSources: true,
  excludeInternal: true,
  skipErrorChecking: true,
  treatWarningsAsErrors: true,
};
