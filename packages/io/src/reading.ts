import { refuseNearMisses } from '@smcut/lattice';
import { reserveRules } from './build/rules.js';
import { codePageOf } from './decode/code-pages.js';
import type { Decoding } from './decode/text.js';
import type { Sheet } from './decode/workbook.js';
import { Mapper } from './infer/mapper.js';
import { limits } from './limits.js';
import { tableLayouts } from './mapping.js';
import { InputError, Log, quote } from './notes.js';
import type { ReadOptions } from './options.js';

/** What the files of one reading share. */
export interface Reading {
  readonly log: Log;
  readonly decoding: Decoding;
  readonly mapper: Mapper;
  /** By file name, as one workbook may be given for several tables. */
  readonly workbooks: Map<string, Promise<Sheet[]>>;
}

/** The values of each option that has a few. */
const CHOICES: Partial<Record<keyof ReadOptions, readonly unknown[]>> = {
  tieBreak: ['single', 'multiple', 'listed', 'by-id'],
  reserveRule: reserveRules,
  glasgow: ['capacities', 'one-to-one'],
  scores: [true, false, 'preferences', 'priorities'],
  decimal: ['point', 'comma'],
  preferencesLayout: tableLayouts.preferences,
  prioritiesLayout: tableLayouts.priorities,
  matrixRows: ['students', 'schools'],
  siblingsLayout: tableLayouts.siblings,
};

const OPTIONS = [
  ...Object.keys(CHOICES),
  'seed',
  'familyLottery',
  'activityColumn',
  'encoding',
  'seats',
  'mapping',
  'columns',
  'sheet',
  'latest',
  'attributes',
  'onPart',
  'isRanked',
];

/** Checks the options, which often come straight from a command line. */
export function startReading(options: ReadOptions): Reading {
  refuseNearMisses(options, OPTIONS, InputError);
  for (const [name, choices] of Object.entries(CHOICES)) {
    const value = options[name as keyof ReadOptions];
    if (value === undefined || choices.includes(value)) continue;
    throw new InputError(`\`${name}\` must be one of ${choices.join(', ')}, not ${quote(String(value))}`);
  }
  const { seed = 0, seats = 0, encoding } = options;
  if (!Number.isInteger(seats) || seats < 0 || seats > limits.capacity)
    throw new InputError(`\`seats\` must be a whole number from 0 to ${limits.capacity}, not ${seats}`);
  if (!Number.isSafeInteger(seed)) throw new InputError(`\`seed\` must be a whole number, not ${seed}`);
  const codePage = encoding ? codePageOf(String(encoding)) : undefined;
  if (codePage === null)
    throw new InputError(
      `\`encoding\` must be a name such as windows-1250 or cp850, not ${quote(String(encoding))}`,
    );
  return {
    log: new Log(),
    decoding: { codePage },
    mapper: new Mapper(options),
    workbooks: new Map(),
  };
}
