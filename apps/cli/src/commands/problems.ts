// The commands whose output is a problem, or its schema.
import { type Format, formatOf, type Problem, problemSchema, writeProblem } from '@smcut/io';
import { generate, type GenerateOptions, type MarketName, markets } from '@smcut/jobs';
import type { Command } from 'commander';
import { addInputFlags, choice, define, type Flags, glossary } from '../flags.js';
import type { Contents, Target } from '../outputs.js';
import { Run, tellNotes } from '../run.js';
import { print } from '../terminal.js';
import { integer, repeated, wholeFrom } from '../values.js';

interface ProblemFlags extends Flags {
  readonly format?: Format;
}

const FORMATS = ['json', 'yaml', 'yml', 'xlsx', 'txt', 'folder'];

function addProblemOutput(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .option(
      '-o, --out <path>',
      'write .json, .yaml, .xlsx, Glasgow .txt, or a new folder/ of CSV files',
      repeated,
    )
    .addOption(
      choice('--format <format>', 'without --out, print', ['json', 'yaml', 'glasgow']).conflicts([
        'out',
        'json',
      ]),
    )
    .option('--json', 'print the problem as JSON (the default without --out)')
    .option('--threads <n>', 'use at most this many threads', wholeFrom(1));
}

async function deliverProblem(run: Run, problem: Problem, flags: ProblemFlags): Promise<void> {
  const filesIn = async (format: Format): Promise<Awaited<ReturnType<typeof writeProblem>>['files']> => {
    const { files, notes } = await writeProblem(problem, format);
    tellNotes(notes);
    return files;
  };
  const written: [Target, Contents][] = [];
  for (const target of run.targets) {
    const files = await filesIn(formatOf(`.${target.format}`) ?? 'csv');
    written.push([target, target.format === 'folder' ? files : files[0].bytes]);
  }
  await run.write(written);
  if (written.length === 0 || flags.json) await print((await filesIn(flags.format ?? 'json'))[0].bytes);
}

export function addConvert(program: Command): void {
  const command = define(
    program,
    'convert',
    'write a problem in another format',
    'district.json --out tables/',
    'tables/ --format yaml',
  );
  addInputFlags(addProblemOutput(command), 'listed').action(
    async (input: string | undefined, flags: ProblemFlags) => {
      const run = new Run(flags, FORMATS);
      await deliverProblem(run, await run.readProblem(input), flags);
    },
  );
}

export function addGenerate(program: Command): void {
  const command = define(
    program,
    'generate',
    "make up a market, or rebuild one of the paper's",
    'district --out district.json',
    'opposed --students 200 --schools 20 --families 30 --seed 7 --out tables/',
  )
    .argument('[market]', 'one of those below', 'district')
    .option('--seed <n>', 'the same seed gives the same market', integer, 0)
    .optionsGroup('For random, opposed, city and irving-leather:')
    .option('--students <n>', 'default: 50; 10000 for city; 8 for irving-leather', wholeFrom(1))
    .option('--schools <n>', 'default: enough to seat everyone', wholeFrom(1))
    .option('--capacity <n>', 'default: enough, given --schools; otherwise 1, or 100 for city', wholeFrom(0))
    .option('--list-length <n>', 'default: every school; 12 for city', wholeFrom(0))
    .option('--families <n>', 'pairs of siblings', wholeFrom(0))
    .option('--activities <n>', 'activities, which the schools take in turn', wholeFrom(0))
    .option('--costs', 'give every listed pair a cost from 0 to 99')
    .option('--scenarios <n>', 'scenarios in which about a tenth of the students leave', wholeFrom(0))
    .option('--tiers <n>', "tiers and lottery numbers, in place of the schools' lists", wholeFrom(0))
    .option(
      '--reserves <n>',
      'groups, for each of which every school holds a tenth of its seats',
      wholeFrom(0),
    )
    .option('--supervisors <n>', 'supervisors, who take the schools in turn', wholeFrom(0))
    .addHelpText('after', glossary('Markets', markets));
  addProblemOutput(command).action(
    async (
      name: MarketName,
      {
        out,
        format,
        json,
        threads,
        ...options
      }: GenerateOptions & Pick<ProblemFlags, 'out' | 'format' | 'json' | 'threads'>,
    ) => {
      const run = new Run({ out, threads }, FORMATS);
      run.claimOutputs();
      await deliverProblem(run, await generate(name, options), { format, json });
    },
  );
}

export function addSchema(program: Command): void {
  define(program, 'schema', 'print the JSON Schema of the problem file', '> problem.schema.json').action(() =>
    print(`${JSON.stringify(problemSchema, null, 2)}\n`),
  );
}
