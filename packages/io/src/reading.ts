import { InputError, Log, quote } from './notes.js';
import { limits } from './limits.js';
import type { ReadOptions } from './options.js';
import { reserveRules } from './rules.js';
import type { Decoding } from './text.js';

/** What the files of one reading share. */
export interface Reading {
  readonly log: Log;
  readonly decoding: Decoding;
}

const LAYOUTS = ['long', 'wide', 'matrix'];

/** The values of each option that has a few. */
const CHOICES: Partial<Record<keyof ReadOptions, readonly unknown[]>> = {
  tieBreak: ['single', 'multiple', 'listed', 'by-id'],
  reserveRule: reserveRules,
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
  const { seed = 0, seats = 0, encoding } = options;
  if (!Number.isInteger(seats) || seats < 0 || seats > limits.capacity)
    throw new InputError(`\`seats\` must be a whole number from 0 to ${limits.capacity}, not ${seats}`);
  if (!Number.isSafeInteger(seed)) throw new InputError(`\`seed\` must be a whole number, not ${seed}`);
  try {
    return { log: new Log(), decoding: { codePage: encoding && new TextDecoder(encoding).encoding } };
  } catch {
    throw new InputError(`\`encoding\` must be a name such as windows-1250, not ${quote(String(encoding))}`);
  }
}
