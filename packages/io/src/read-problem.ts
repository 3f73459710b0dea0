import { refuseNearMisses } from '@smcut/lattice';
import { Draft } from './build/draft.js';
import { finish, withLottery } from './build/finish.js';
import { checkSize, readText } from './decode/text.js';
import { limits } from './limits.js';
import { collectParts } from './locate/sources.js';
import { type Mapping, tableRoles } from './mapping.js';
import { InputError, type Note } from './notes.js';
import type { NamedBytes, ProblemInput, ReadOptions } from './options.js';
import type { Problem } from './problem.js';
import { type Reading, startReading } from './reading.js';
import { readLottery } from './results/matching.js';

/** Each part may refer to the ids of those before it. */
const READING_ORDER = [
  'schools',
  'supervisors',
  'reserves',
  'preferences',
  'couples',
  'students',
  'priorities',
  'siblings',
  'costs',
  'constraints',
  'settings',
  'firstStage',
  'scenarios',
] as const;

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
 * Reads and checks a problem, and breaks its ties. `mapping` says how its tables were read.
 * @throws InputError with the first twenty problems.
 */
export async function readProblem(
  input: ProblemInput,
  options: ReadOptions = {},
): Promise<{ problem: Problem; notes: Note[]; mapping: Mapping }> {
  refuseNearMisses(input, ['files', 'lottery', ...tableRoles], InputError, 'the input');
  const reading = startReading(options);
  try {
    return {
      problem: await read(input, options, reading),
      notes: reading.log.notes,
      mapping: reading.mapper.mapping,
    };
  } catch (error) {
    if (error instanceof InputError) error.mapping = reading.mapper.mapping;
    throw error;
  }
}

async function read(input: ProblemInput, options: ReadOptions, reading: Reading): Promise<Problem> {
  const { log, mapper } = reading;
  const parts = await collectParts(input, options, reading);
  const draft = new Draft(options, log, parts);
  for (const role of READING_ORDER) {
    if (parts[role]) options.onPart?.(role === 'firstStage' ? 'scenarios' : role);
    await parts[role]?.(draft);
  }
  mapper.checkAllMet();
  log.throwProblems();
  const listed = finish(draft);
  const saved = input.lottery && (await readLottery(input.lottery, listed, reading));
  const problem = withLottery(listed, saved, options);
  const { source, newcomers } = problem.lottery ?? {};
  if (source === 'partly given')
    log.at().warn('some lottery numbers are equal or missing, so a draw settled those ties');
  if (newcomers)
    log
      .at(input.lottery?.name)
      .info(`drew a number for ${newcomers} who ${newcomers > 1 ? 'were' : 'was'} not in this lottery`);
  if (options.familyLottery && problem.siblings.length === 0)
    log.at().warn('`familyLottery` has no effect, as there are no sibling groups');
  return problem;
}
