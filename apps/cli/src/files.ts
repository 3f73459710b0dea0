import { type BigIntStats, fstatSync, readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Format, formatOf, InputError, limits, type NamedBytes } from '@smcut/io';
import { scanFile } from './ahead.js';
import { scanElsewhere } from './workers.js';

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied, or another program has it open; if so, close it',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EBUSY: 'another program has it open; close it',
  ELOOP: 'its links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
  ERR_FS_FILE_TOO_LARGE: 'it is over the limit of 2 GiB',
};

/** Runs a file operation, and puts its failure in plain words. */
export function attempt<T>(verb: 'read' | 'write', path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined || error instanceof InputError) throw error;
    throw new InputError(`cannot ${verb} ${path || '""'}: ${CAUSES[code] ?? message}`);
  }
}

/** In bytes. A smaller table is read sooner than a thread starts. */
const LARGE_TABLE = 2 ** 23;

/** A `.txt` file may be a table, so only its caller can hold it to less. */
const MOST_BYTES: Partial<Record<Format, number>> = {
  json: limits.documentBytes,
  yaml: limits.yamlBytes,
  xlsx: limits.workbookBytes,
};

function refuseOversize(name: string, size: number, most: number): void {
  if (size <= most) return;
  const [has, limit] = [size, most].map((bytes) => `${Math.ceil(bytes / 2 ** 20)} MiB`);
  throw new InputError(`${name}: the file has ${has}, and the limit for its format is ${limit}`);
}

/** The same for every name and link of one file. */
const keyOf = ({ dev, ino }: BigIntStats): string => `${dev}:${ino}`;

function identityOf(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && keyOf(stats);
}

/** The files that one run reads. They are found at once, loaded when needed, and never written over. */
export class Inputs {
  private readonly names = new Map<string | undefined, string>();
  private largeTables = 0;
  private size = 0;

  constructor(private readonly threads = Infinity) {}

  /** Whether the files take long enough to read, and their results to write, that a user should see progress. */
  get areLarge(): boolean {
    return this.size > LARGE_TABLE;
  }

  /** The first large table is read on this thread when its turn comes, and the second meanwhile on another. */
  private aheadOf(path: string, { size }: Stats, most: number): NamedBytes['ahead'] {
    if (size < LARGE_TABLE || size > most || formatOf(path) !== 'csv') return undefined;
    let elsewhere = ++this.largeTables === 2 && this.threads > 1 ? scanElsewhere(path, size) : undefined;
    return (known) => {
      const found = elsewhere ?? Promise.resolve(scanFile(path, size, known));
      elsewhere = undefined;
      return found;
    };
  }

  /**
   * @param path `-` is standard input.
   * @param most The size past which the file is refused unread.
   */
  file(path: string, most = MOST_BYTES[formatOf(path) ?? 'csv'] ?? limits.fileBytes): NamedBytes {
    if (path === '-') return this.standardInput(most);
    const stats = this.statsOf(path);
    if (stats.isDirectory()) throw new InputError(`cannot read ${path}: ${CAUSES.EISDIR}`);
    if (stats.isCharacterDevice()) throw new InputError(`cannot read ${path}: it is a device, not a file`);
    this.names.set(identityOf(path), path);
    this.size += stats.size;
    const load = (): Uint8Array => {
      refuseOversize(path, stats.size, most);
      return attempt('read', path, () => readFileSync(path));
    };
    let piped: Uint8Array | undefined;
    return {
      name: path,
      ahead: this.aheadOf(path, stats, most),
      get bytes() {
        // A file is not kept, so that it can be freed. A pipe can be read only once.
        return stats.isFile() ? load() : (piped ??= load());
      },
    };
  }

  /**
   * A file, or those files of a folder that could be part of a problem.
   * @param isWhole Whether no table is given beside it, so that a text file cannot be one.
   */
  fileOrFolder(path: string, isWhole = false): NamedBytes[] {
    if (isWhole && formatOf(path) === 'glasgow' && this.statsOf(path).isFile())
      return [this.file(path, limits.documentBytes)];
    if (path === '-' || !this.statsOf(path).isDirectory()) return [this.file(path)];
    const files = attempt('read', path, () => readdirSync(path))
      .filter((name) => formatOf(name) && !/^(\.|~\$)/.test(name))
      .sort()
      .map((name) => join(path, name))
      .filter((file) => this.statsOf(file).isFile());
    if (files.length === 0) throw new InputError(`${path}: the folder has no tables and no problem file`);
    return files.map((file) => this.file(file));
  }

  /** The name under which this file is an input, if it is one. */
  nameOf(path: string): string | undefined {
    return this.names.get(identityOf(path));
  }

  private standardInput(most: number): NamedBytes {
    const name = 'standard input';
    const stats = fstatSync(0, { bigint: true });
    if (stats.isCharacterDevice()) throw new InputError(`nothing is piped to ${name}`);
    if (this.names.has(keyOf(stats))) throw new InputError(`${name} can be read only once`);
    this.names.set(keyOf(stats), name);
    refuseOversize(name, Number(stats.size), most);
    return { name, bytes: attempt('read', name, () => readFileSync(0)) };
  }

  private statsOf(path: string): Stats {
    return attempt('read', path, () => statSync(path));
  }
}
