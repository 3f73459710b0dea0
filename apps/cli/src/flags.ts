// The flags that commands share.
import {
  InputError,
  parseNumber,
  type Problem,
  type ReadOptions,
  tableLayouts,
  type TableRole,
  tableRoles,
} from '@smcut/io';
import {
  mechanisms,
  objectives,
  type ConstraintOptions,
  type MechanismFacts,
  type MechanismOptions,
  type ObjectiveName,
  type Policy,
  type ReassignOptions,
  type Yield,
} from '@smcut/jobs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { UNDOING } from './help.js';
import { integer, listOf, once, oneOf, positive, repeated, tightest, wholeFrom } from './values.js';

export interface OutputFlags {
  readonly json?: boolean;
  readonly out?: string[];
  readonly timings?: boolean;
  readonly threads?: number;
}

export interface InputFlags
  extends
    Omit<ReadOptions, 'attributes' | 'scores' | 'mapping' | 'columns' | 'sheet'>,
    Partial<Record<TableRole, string>> {
  readonly scores?: boolean;
  readonly scoresIn?: 'preferences' | 'priorities';
  readonly policy?: string;
  readonly saveLottery?: string;
  readonly lottery?: string;
  readonly mapping?: string;
  readonly saveMapping?: string;
  readonly columns?: string[];
  readonly sheet?: string[];
}

/** Each `save…` flag writes the workbook's sheet of that name by itself. */
export const SAVED_SHEETS = {
  saveSchools: 'schools',
  saveRosters: 'rosters',
  saveWaitlists: 'waiting',
  saveOffers: 'offers',
} as const;

export interface OfficeFlags extends Partial<Record<keyof typeof SAVED_SHEETS, string>> {
  readonly waitlists?: boolean;
  readonly byGroup?: string[];
  readonly title?: string;
  readonly date?: string;
  readonly names?: boolean;
}

export type Flags = InputFlags & OutputFlags & OfficeFlags;

export interface ConstraintFlags {
  readonly force?: string[];
  readonly forbid?: string[];
  readonly cap?: string[];
  readonly maxRank?: number;
  readonly maxSchoolRank?: number;
}

const SIDES = ['preferences', 'priorities'];

export const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, `${description}: ${choices.join(', ')}`).argParser(oneOf(choices));

/** A new command, whose help opens with what it does and with examples. */
export function define(program: Command, name: string, purpose: string, ...examples: string[]): Command {
  const lines = examples.map((example) => `  smcut ${name} ${example}`.trimEnd());
  return program
    .command(name)
    .summary(purpose)
    .description(
      `${purpose[0].toUpperCase()}${purpose.slice(1)}.\n\nExample${lines.length > 1 ? 's' : ''}:\n${lines.join('\n')}`,
    );
}

/** A file or a name that is given twice is refused, unless its flag gathers them. */
export function refuseRepeats(command: Command): void {
  for (const option of command.options)
    if (/<(file|id|name)>/.test(option.flags) && !option.parseArg && option.defaultValue === undefined)
      option.argParser(once(String));
}

/** No flag takes another as its value: `--title --no-names` would publish the names. */
export function refuseFlagsAsValues(command: Command): void {
  const known = new Set(command.options.flatMap(({ long, short }) => [long, short]).concat('--help'));
  for (const option of command.options.filter(({ required }) => required)) {
    const parse = option.parseArg ?? String;
    option.argParser((text: string, earlier: unknown) => {
      if (known.has(text.split('=')[0]))
        throw new InvalidArgumentError('That is a flag, so the value is missing.');
      return parse(text, earlier);
    });
  }
}

/** A two-column list at the end of a command's help. */
export function glossary(title: string, entries: Readonly<Record<string, string>>): string {
  const width = Math.max(...Object.keys(entries).map((name) => name.length));
  return `\n${title}:\n${Object.entries(entries)
    .map(([name, text]) => `  ${name.padEnd(width)}  ${text}`)
    .join('\n')}`;
}

export function addObjectiveFlag(
  command: Command,
  flag: string,
  description: string,
  { timed = true } = {},
): Command {
  command.option(`${flag} <names>`, description, listOf(oneOf(Object.keys(objectives) as ObjectiveName[])));
  if (timed)
    command.option(
      '--time-limit <seconds>',
      'for NP-hard cases: then give the best found, with a bound',
      positive,
    );
  return command.addHelpText('after', glossary('Objectives', objectives));
}

export const addGroupFlag = (command: Command): Command =>
  command.option(
    '--by-group <column>',
    "show how students fare by this column of the students' table",
    (text: string, earlier?: string[]) => [once(String)(text, earlier?.[0])],
  );

export function addConstraintFlags(command: Command): Command {
  return command
    .optionsGroup('Constraints:')
    .option('--force <student=school>', 'match this pair; can be repeated', repeated)
    .option('--forbid <student=school>', 'do not match this pair; can be repeated', repeated)
    .option('--cap <student=rank>', 'give this student this rank or better; can be repeated', repeated)
    .option('--max-rank <n>', 'no placed student gets a worse rank', tightest(wholeFrom(1)))
    .option('--max-school-rank <n>', 'no school admits a student it ranks worse', tightest(wholeFrom(1)));
}

const kebab = (key: string): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** The flag for a key of a mechanism's record. */
function flagFor(key: string, schema: MechanismFacts['options'][string]): Option {
  const about = (schema.description ?? '').replace(/^./, (first) => first.toLowerCase()).replace(/\.$/, '');
  if (schema.enum)
    return new Option(`--${kebab(key)} <${schema.enum.join('|')}>`, about).argParser(oneOf(schema.enum));
  return schema.type === 'boolean'
    ? new Option(`--${kebab(key)}`, about)
    : new Option(`--${kebab(key)} <n>`, about).argParser(integer);
}

/**
 * The flags of every mechanism that yields what the command needs.
 * @param canUndo Whether a mechanism may come from a result, so that a flag must be able to turn it off.
 */
export function addMechanismFlags(
  command: Command,
  { needs, canUndo }: { needs?: Yield; canUndo?: boolean } = {},
): Command {
  for (const { label, options, yields, commands } of mechanisms) {
    const [own] = Object.keys(options);
    if (!own || commands?.includes(command.name()) === false || (needs && !yields.includes(needs))) continue;
    command.optionsGroup(`${label}:`);
    for (const [key, schema] of Object.entries(options)) command.addOption(flagFor(key, schema));
    if (canUndo) command.option(`--no-${kebab(own)}`, UNDOING);
  }
  return command;
}

/** What those flags say. */
export const mechanismOptionsOf = (flags: object): MechanismOptions =>
  Object.fromEntries(
    Object.entries(flags).filter(([key]) => mechanisms.some(({ options }) => key in options)),
  );

/** The same as flags. */
export const mechanismFlagsOf = (options: MechanismOptions): string =>
  Object.entries(mechanismOptionsOf(options))
    .map(([key, value]) => `--${kebab(key)}${value === true ? '' : ` ${value}`}`)
    .join(' ');

export interface PeriodFlags {
  readonly repeats?: boolean;
  readonly fairOrder?: boolean;
}

export const addPeriodFlags = (command: Command): Command =>
  command
    .optionsGroup('Periods:')
    .option('--no-repeats', 'settle them in order, and give nobody a school twice')
    .option('--fair-order', 'in each later one, ties go to those who have fared worst');

export const periodOptionsOf = ({
  repeats,
  fairOrder,
}: PeriodFlags): Pick<Policy, 'noRepeats' | 'fairOrder'> => ({
  noRepeats: repeats === false || undefined,
  fairOrder,
});

export function addOutputFlags(command: Command, formats: readonly string[]): Command {
  return command
    .optionsGroup('Output:')
    .option('--json', 'print one JSON object instead of a summary')
    .option(
      '-o, --out <file>',
      `also write ${formats.map((format) => `.${format}`).join(', ')}; can be repeated`,
      repeated,
    )
    .option('--timings', 'add where the time went, in milliseconds')
    .option('--threads <n>', 'use at most this many threads', wholeFrom(1));
}

/** For the commands whose result is a matching. */
export function addOfficeFlags(command: Command): Command {
  command
    .optionsGroup('Waiting lists and the report:')
    .option('--waitlists', "add each school's seats, cut-off, roster and waiting list")
    .option('--save-schools <file>', 'write the seats and cut-offs as .csv')
    .option('--save-rosters <file>', 'write the rosters as .csv')
    .option('--save-waitlists <file>', 'write the waiting lists as .csv');
  return addReportFlags(command, 'Waiting lists and the report:');
}

export function addReportFlags(command: Command, group = 'The report:'): Command {
  return command
    .optionsGroup(group)
    .option('--title <text>', 'the title of the .html report')
    .option('--date <text>', 'its date (default: today, if it has a title)')
    .option('--no-names', 'leave out all that could identify a student');
}

/** @param tieBreak In place of the usual default, which a policy can change. */
export function addInputFlags(command: Command, tieBreak?: string): Command {
  command
    .argument('[input]', 'a JSON, YAML, .xlsx or Glasgow .txt file, a folder of CSV files, or - for a pipe')
    .optionsGroup('Policy:')
    .option('--policy <file>', "an office's rules and choices, as YAML or JSON; flags go before it")
    .optionsGroup('Ties:')
    .addOption(
      choice(
        '--tie-break <rule>',
        `how ties are broken (default: ${tieBreak ?? 'single'}); by-id ignores the order of rows`,
        ['by-id', 'single', 'multiple', 'listed'],
      ).default(tieBreak),
    )
    .option('--seed <n>', 'for lotteries and samples (default: 0)', integer)
    .option('--save-lottery <file>', 'write the drawn order as .csv or .xlsx')
    .option('--lottery <file>', 'break ties as this saved lottery or result did')
    .option('--family-lottery', 'give siblings one draw')
    .optionsGroup('Seats:')
    .option('--seats <n>', 'give every school this many', wholeFrom(0))
    .option('--needs <n>', 'each student may hold this many different schools', wholeFrom(1))
    .addOption(
      choice('--reserve-rule <rule>', 'how reserved seats are filled', ['minimum', 'over-and-above']),
    )
    .optionsGroup('Tables, with or without an input:');
  for (const role of tableRoles) command.option(`--${role} <file>`, `the ${role} table`);
  return command
    .optionsGroup('Reading tables (detected unless given):')
    .option(
      '--columns <[table:]header=role>',
      "set a column's role, as validate shows them; can be repeated",
      repeated,
    )
    .option('--sheet <[table=]name>', "pick a table's sheet; can be repeated", repeated)
    .option('--mapping <file>', 'read the tables as this saved mapping says')
    .option('--save-mapping <file>', 'write how the tables were read as .json')
    .option('--latest', 'of a form that was sent twice, keep the latest')
    .option('--scores', 'numbers are scores: higher is better, 0 or blank unacceptable')
    .addOption(
      choice('--scores-in <table>', 'the same, on one side', SIDES)
        .argParser(once(oneOf(SIDES)))
        .conflicts('scores'),
    )
    .option('--activity-column <name>', 'the column of the schools table to group by')
    .option('--encoding <name>', 'such as windows-1250, for files that are not Unicode')
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['point', 'comma']))
    .addOption(choice('--preferences-layout <layout>', 'one of', tableLayouts.preferences))
    .addOption(choice('--priorities-layout <layout>', 'one of', tableLayouts.priorities))
    .addOption(choice('--matrix-rows <side>', 'the rows of a priorities matrix', ['students', 'schools']))
    .addOption(choice('--siblings-layout <layout>', 'a row each for', tableLayouts.siblings))
    .addOption(choice('--glasgow <dialect>', 'whether text has capacities', ['capacities', 'one-to-one']));
}

/** Splits `student=school`. An id may itself hold the sign, so a split after a known student wins. */
function split(flag: string, text: string, { lists }: Problem): [student: string, school: string] {
  const signs = Array.from(text.matchAll(/=/g), ({ index }) => index);
  const at = signs.find((index) => lists.studentIds.includes(text.slice(0, index))) ?? signs[0];
  if (at !== undefined) return [text.slice(0, at), text.slice(at + 1)];
  throw new InputError(`${flag} needs STUDENT=SCHOOL, not "${text}"`);
}

/** A student, with the seat that they gave up if the result is too old to say. */
export function reinstatementOf(text: string, problem: Problem): { student: string; school?: string } {
  if (!text.includes('=') || problem.lists.studentIds.includes(text)) return { student: text };
  const [student, school] = split('--reinstate', text, problem);
  return { student, school };
}

/** Splits each `id=number`. */
export function numbered(
  flag: string,
  shape: string,
  least: number,
  texts: string[] = [],
): [id: string, value: number][] {
  return texts.map((text) => {
    const at = text.lastIndexOf('=');
    const value = parseNumber(text.slice(at + 1)) ?? NaN;
    if (at > 0 && Number.isSafeInteger(value) && value >= least) return [text.slice(0, at), value];
    throw new InputError(`${flag} needs ${shape}, with a whole number from ${least}, not "${text}"`);
  });
}

export const capacitiesOf = (texts?: string[]): ReassignOptions['capacities'] =>
  numbered('--capacity', 'SCHOOL=SEATS', 0, texts).map(([school, capacity]) => ({ school, capacity }));

export function constraintsOf(problem: Problem, flags: ConstraintFlags): ConstraintOptions {
  const pairs = (flag: string, texts: string[] = []): ConstraintOptions['forced'] =>
    texts.map((text) => split(flag, text, problem)).map(([student, school]) => ({ student, school }));
  const rankCaps = numbered('--cap', 'STUDENT=RANK', 1, flags.cap).map(([student, rank]) => ({
    student,
    rank,
  }));
  const { maxRank, maxSchoolRank } = flags;
  return {
    forced: pairs('--force', flags.force),
    forbidden: pairs('--forbid', flags.forbid),
    rankCaps,
    maxRank,
    maxSchoolRank,
  };
}
