import { Draft } from './draft.js';
import { finish } from './finish.js';
import { InputError, Log, type Note, quote } from './notes.js';
import { limits } from './limits.js';
import { type NamedBytes, type ProblemInput, type ReadOptions, roles } from './options.js';
import type { Problem } from './problem.js';
import { collectParts, type Reading } from './sources.js';
import { checkSize, readText } from './text.js';

const LAYOUTS = ['long', 'wide', 'matrix'];

/** The values of each option that has a few. */
const CHOICES: Partial<Record<keyof ReadOptions, readonly unknown[]>> = {
  tieBreak: ['single', 'multiple', 'listed'],
  scores: [true, false, 'preferences', 'priorities'],
  decimal: ['point', 'comma'],
  preferencesLayout: LAYOUTS,
  prioritiesLayout: LAYOUTS,
  matrixRows: ['students', 'schools'],
  siblingsLayout: ['groups', 'families'],
};

/** Checks the options, which often come straight from a command line. */
export function startReading(options: ReadOptions): Reading {
  for (const [name, choices] of Object.entries(CHOICES)) {
    const value = options[name as keyof ReadOptions];
    if (value === undefined || choices.includes(value)) continue;
    throw new InputError(`\`${name}\` must be one of ${choices.join(', ')}, not ${quote(String(value))}`);
  }
  const { seed = 0, encoding } = options;
  if (!Number.isSafeInteger(seed)) throw new InputError(`\`seed\` must be a whole number, not ${seed}`);
  try {
    return { log: new Log(), decoding: { codePage: encoding && new TextDecoder(encoding).encoding } };
  } catch {
    throw new InputError(`\`encoding\` must be a name such as windows-1250, not ${quote(String(encoding))}`);
  }
}

/**
 * Decodes a text file of some other format, with the same care as a problem file.
 * @throws InputError if it is empty, too large or in no known encoding.
 */
export async function decodeText(
  { name, bytes }: NamedBytes,
  options: Pick<ReadOptions, 'encoding'> = {},
): Promise<{ text: string; notes: Note[] }> {
  const { log, decoding } = startReading(options);
  checkSize(bytes, limits.documentBytes, log.at(name));
  return { text: await readText(bytes, decoding, log.at(name)), notes: log.notes };
}

/**
 * Reads and checks a problem, and breaks its ties.
 * @throws InputError with the first twenty problems.
 */
export async function readProblem(
  input: ProblemInput,
  options: ReadOptions = {},
): Promise<{ problem: Problem; notes: Note[] }> {
  const reading = startReading(options);
  const { log } = reading;
  const parts = await collectParts(input, reading);
  const draft = new Draft(options, log);
  for (const role of roles) {
    if (role === 'scenarios') await parts.firstStage?.(draft);
    await parts[role]?.(draft);
  }
  log.throwProblems();
  return { problem: finish(draft), notes: log.notes };
}
