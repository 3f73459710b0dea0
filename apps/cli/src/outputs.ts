import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { InputError, type NamedBytes } from '@smcut/io';
import { attempt, type Inputs } from './files.js';
import { tell } from './terminal.js';

/** A place that has been found fit to write to. */
export interface Target {
  /** As the user typed it. */
  readonly name: string;
  /** With links followed. */
  readonly path: string;
  /** The extension without its dot, in lower case, or `folder`. */
  readonly format: string;
}

/** The files of a folder, or the contents of a file. */
export type Contents = string | Uint8Array | readonly NamedBytes[];

/** A link is followed even if what it leads to is not there yet. */
function realPathOf(name: string): string {
  if (statSync(name, { throwIfNoEntry: false })) return realpathSync.native(name);
  if (!existsSync(dirname(name)))
    throw new InputError(`cannot write ${name}: there is no folder ${dirname(name)}`);
  const path = join(realpathSync.native(dirname(name)), basename(name));
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? realPathOf(resolve(dirname(path), readlinkSync(path))) : path;
}

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

function obstacleAt(path: string, format: string, inputs: Inputs): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) accessSync(dirname(path), constants.W_OK);
  if (!stats) return undefined;
  const input = inputs.nameOf(path);
  if (input !== undefined) return `it would replace the input ${input}`;
  accessSync(path, constants.W_OK);
  if (format !== 'folder') return stats.isFile() ? undefined : 'it is not a plain file';
  // Tables left from before would be read as part of the problem.
  return stats.isDirectory() && readdirSync(path).length === 0 ? undefined : 'name a new or empty folder';
}

/** The files that one run writes: each whole or not at all. */
export class Outputs {
  private readonly claimed = new Set<string>();

  /** @param inputs They must all be known before the first claim. */
  constructor(private readonly inputs: Inputs) {}

  /** Refuses a bad path now, before any long work. */
  claim(name: string, formats: readonly string[]): Target {
    const extension = /[\\/]$/.test(name) ? '' : extname(name).slice(1).toLowerCase();
    const format = extension || 'folder';
    if (name === '' || extension === 'folder' || !formats.includes(format)) {
      const endings = formats.map((known) =>
        known === 'folder' ? '/ (a folder of CSV files)' : `.${known}`,
      );
      throw new InputError(`cannot write ${name || '""'}: the name must end in one of ${endings.join(', ')}`);
    }
    return attempt('write', name, () => {
      const path = realPathOf(name);
      const obstacle = this.claimed.has(path) ? 'it is named twice' : obstacleAt(path, format, this.inputs);
      if (obstacle) throw new InputError(`cannot write ${name}: ${obstacle}`);
      this.claimed.add(path);
      requireClosed({ name, path, format });
      return { name, path, format };
    });
  }
}

function writeDraft(draft: string, { path }: Target, contents: Contents): void {
  const options = { flag: 'wx', flush: true };
  if (typeof contents === 'string' || contents instanceof Uint8Array) writeFileSync(draft, contents, options);
  else {
    mkdirSync(draft);
    for (const { name, bytes } of contents) writeFileSync(join(draft, name), bytes, options);
  }
  if (existsSync(path)) chmodSync(draft, statSync(path).mode);
}

type Output = readonly [Target, Contents];

/** A folder that exists is filled file by file: it may be where a shell stands, or a mounted disk. */
function piecesOf([target, contents]: Output): Output[] {
  if (typeof contents === 'string' || contents instanceof Uint8Array || !isFolder(target.path))
    return [[target, contents]];
  return contents.map(({ name, bytes }) => [{ ...target, path: join(target.path, name) }, bytes]);
}

/** Windows refuses to replace a file that Excel has open. That is found out for all outputs before any is replaced. */
function requireClosed({ name, path }: Target): void {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return;
  try {
    closeSync(openSync(path, 'r+'));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EBUSY' || code === 'EPERM')
      throw new InputError(`cannot write ${name}: another program has it open; close it, and try again`);
  }
}

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** Writes every file beside its target, and only then renames them into place. */
export function writeAll(outputs: readonly Output[]): void {
  if (outputs.length === 0) return;
  const files = outputs.flatMap(piecesOf);
  const drafts = files.map(([{ path }], index) => join(dirname(path), `.smcut-${process.pid}-${index}.tmp`));
  // A signal would leave drafts behind, so this last step of a run is allowed to finish.
  const wait = (): void => {};
  for (const signal of ENDING_SIGNALS) process.on(signal, wait);
  try {
    files.forEach(([target, contents], index) =>
      attempt('write', target.name, () => writeDraft(drafts[index], target, contents)),
    );
    for (const [target] of files) requireClosed(target);
    files.forEach(([{ name, path }], index) => attempt('write', name, () => renameSync(drafts[index], path)));
  } finally {
    for (const draft of drafts) rmSync(draft, { recursive: true, force: true });
    for (const signal of ENDING_SIGNALS) process.off(signal, wait);
  }
  tell(`Wrote ${outputs.map(([{ name }]) => name).join(', ')}`);
}
