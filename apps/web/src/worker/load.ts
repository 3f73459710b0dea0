import {
  InputError,
  type NamedBytes,
  type Note,
  type Problem,
  type ProblemInput,
  readProblem,
} from '@smcut/io';
import { generate } from '@smcut/jobs';
import type { FileSource, Source } from '../source.js';

export interface Loaded {
  /** Missing when the notes hold errors. */
  readonly problem?: Problem;
  readonly notes: readonly Note[];
}

async function bytesOf(file: File): Promise<NamedBytes> {
  try {
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  } catch {
    const message = 'cannot be read; if it has changed or moved, open it again';
    throw new InputError([{ level: 'error', file: file.name, message, count: 1 }]);
  }
}

async function inputOf({ uploads }: FileSource): Promise<ProblemInput> {
  const files: NamedBytes[] = [];
  const named: Record<string, NamedBytes> = {};
  for (const { file, role } of uploads) {
    if (role === 'auto') files.push(await bytesOf(file));
    else if (role !== 'ignored') named[role] = await bytesOf(file);
  }
  return { files, ...named };
}

export async function load(source: Source): Promise<Loaded> {
  if (source.kind === 'example') return { problem: await generate(source.name), notes: [] };
  if (source.kind === 'random') {
    const { name, students, schools, seed } = source;
    const extras = { families: Math.floor(students / 5), activities: Math.min(3, schools) };
    return { problem: await generate(name, { students, schools, seed, ...extras }), notes: [] };
  }
  try {
    return await readProblem(await inputOf(source), source.options);
  } catch (error) {
    if (error instanceof InputError) return { notes: error.problems };
    throw error;
  }
}
