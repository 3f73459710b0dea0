// The commands whose output is a problem, or its schema.
import { type Format, formatOf, type Problem, problemSchema, writeProblem } from '@smcut/io';
import {
  generate,
  type GenerateOptions,
  type MarketName,
  markets,
  type ObjectiveName,
  policySchema,
  starterPolicy,
  validate,
} from '@smcut/jobs';
import type { Command } from 'commander';
import {
  addConstraintFlags,
  addInputFlags,
  addMechanismFlags,
  addObjectiveFlag,
  choice,
  type ConstraintFlags,
  constraintsOf,
  define,
  type Flags,
  glossary,
} from '../flags.js';
import type { Contents, Target } from '../outputs.js';
import { Run, tellNotes } from '../run.js';
import { print, tell } from '../terminal.js';
import { integer, oneOf, repeated, wholeFrom } from '../values.js';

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
      await run.readProblem(input);
      if (flags.policy !== undefined)
        tell(
          `note: ${flags.policy} fits the problem, and stays in its own file; the columns that it reads are written`,
        );
      await deliverProblem(run, run.asRead, flags);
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
  define(
    program,
    'schema',
    'print the JSON Schema of the problem file, or of a policy',
    '> problem.schema.json',
    'policy > policy.schema.json',
  )
    .argument('[file]', 'problem or policy', oneOf(['problem', 'policy']), 'problem')
    .action((file: string) =>
      print(`${JSON.stringify(file === 'policy' ? policySchema : problemSchema, null, 2)}\n`),
    );
}

export function addPolicy(program: Command): void {
  const command = define(
    program,
    'policy',
    "write a first policy file, from a problem's columns and these flags",
    'town/ --out policy.yaml',
    'town/ --tie-break by-id --seed 2027 --waivers all',
  )
    .option('-o, --out <file>', 'write it as .yaml, and do not print it', repeated)
    .option('--improve', 'use the ties to give better seats, with nobody worse off');
  addObjectiveFlag(command, '--objective', 'as for solve', { timed: false });
  addInputFlags(addConstraintFlags(addMechanismFlags(command))).action(
    async (
      input: string | undefined,
      flags: Flags & ConstraintFlags & { objective?: ObjectiveName[]; improve?: boolean },
    ) => {
      const run = new Run(flags, ['yaml', 'yml']);
      const problem = await run.readProblem(input);
      const { policy } = validate(problem, {
        ...run.options,
        ...constraintsOf(problem, flags),
        objectives: flags.objective,
        improve: flags.improve,
      });
      const lottery = Object.values(run.draw).some((value) => value !== undefined) ? run.draw : undefined;
      const text = starterPolicy(run.asRead, {
        ...policy,
        reserveRule: flags.reserveRule ?? policy?.reserveRule,
        lottery,
      });
      await run.write(run.targets.map((target) => [target, text]));
      if (run.targets.length === 0) await print(text);
    },
  );
}
