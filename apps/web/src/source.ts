import { formatOf, type ReadOptions, type Role } from '@smcut/io';
import type { MarketName } from '@smcut/jobs';

export interface Upload {
  readonly file: File;
  /** Which table it is. `auto` leaves that to its name and contents. */
  readonly role: Role | 'auto' | 'ignored';
}

export interface FileSource {
  readonly kind: 'files';
  readonly uploads: readonly Upload[];
  readonly options: ReadOptions;
}

export interface RandomSource {
  readonly kind: 'random';
  readonly name: MarketName;
  readonly students: number;
  readonly schools: number;
  readonly seed: number;
}

/** Where the market comes from. */
export type Source = { readonly kind: 'example'; readonly name: MarketName } | RandomSource | FileSource;

/** Adds files to those that are open. A file replaces one of the same name, and keeps its role. */
export function withFiles(source: FileSource, files: readonly File[]): FileSource {
  const uploads = new Map(source.uploads.map((upload) => [upload.file.name, upload]));
  for (const file of files) uploads.set(file.name, { file, role: uploads.get(file.name)?.role ?? 'auto' });
  return { ...source, uploads: [...uploads.values()] };
}

/** One more table joins the files that are open. Anything else is a new problem. */
export function opened(source: Source, files: readonly File[]): FileSource {
  const isOneTable = files.length === 1 && formatOf(files[0].name) === 'csv';
  return withFiles(
    source.kind === 'files' && isOneTable ? source : { kind: 'files', uploads: [], options: {} },
    files,
  );
}

/** Gives one file a role, which any other file then loses. */
export function withRole(source: FileSource, file: File, role: Upload['role']): FileSource {
  const uploads = source.uploads.map((upload): Upload => {
    if (upload.file === file) return { file, role };
    return upload.role === role && role !== 'ignored' ? { ...upload, role: 'auto' } : upload;
  });
  return { ...source, uploads };
}
