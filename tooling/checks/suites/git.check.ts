// Installs the command with `npm install git+file://…`, which builds it on the way.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe } from 'vitest';
import { installInto, testCommand } from '../src/outside.js';
import { run, scratchFolder } from '../src/shell.js';
import { projectFiles, root } from '../src/workspace.js';

const scratch = scratchFolder();

/** A repository of the working tree, so that changes are checked before they are committed. */
async function snapshot(): Promise<string> {
  const repository = join(scratch, 'repository');
  for (const path of projectFiles()) cpSync(join(root, path), join(repository, path));
  const git = ['git', '-c', 'user.name=smcut', '-c', 'user.email=', '-c', 'commit.gpgSign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '--message=Snapshot']])
    await run([...git, ...args], repository);
  return repository;
}

describe('the command, from git', () => {
  const project = join(scratch, 'project');
  beforeAll(async () => installInto(project, [`git+${pathToFileURL(await snapshot()).href}`]));
  testCommand(project);
});
