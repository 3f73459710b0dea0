// The commands on two stages.
import type { StageCost } from '@smcut/io';
import {
  experiment,
  type ExperimentOptions,
  type History,
  reassign,
  type SampleOptions,
  surprisesOf,
  twoStage,
} from '@smcut/jobs';
import type { Command, Option } from 'commander';
import {
  addConstraintFlags,
  addInputFlags,
  addOfficeFlags,
  addOutputFlags,
  capacitiesOf,
  choice,
  type ConstraintFlags,
  constraintsOf,
  define,
  type Flags,
  type OutputFlags,
} from '../flags.js';
import { withProgress } from '../progress.js';
import { REPORT_FORMATS } from '../render.js';
import { noteUnusedConstraints, Run } from '../run.js';
import { tell } from '../terminal.js';
import {
  chance,
  history,
  integer,
  listOf,
  nonNegative,
  openChance,
  positive,
  repeated,
  wholeFrom,
} from '../values.js';
import { startThreads } from '../workers.js';

interface TwoStageFlags extends Flags, ConstraintFlags, Omit<SampleOptions, 'capacityShock'> {
  readonly lambda?: number[];
  readonly shockRate?: number;
  readonly shockFactor: number;
  readonly evaluate?: string;
}

interface ReassignFlags extends Flags {
  readonly from: string;
  readonly scenario?: History;
  readonly absentStudent?: string[];
  readonly absentSchool?: string[];
  readonly capacity?: string[];
  readonly lambda?: number;
  readonly secondCost?: StageCost;
}

interface ExperimentFlags extends OutputFlags, Omit<ExperimentOptions, 'threads'> {
  readonly lambda?: number[];
}

const costFlag = (stage: string): Option =>
  choice(`--${stage}-cost <cost>`, `of the ${stage} stage`, ['average-rank', 'table', 'none']);

const addTreeFlags = (command: Command): Command =>
  command
    .option('--depth <d>', 'rounds that follow the first (default: 1)', wholeFrom(1))
    .option('--branching <b>', 'with --depth, scenarios that follow each one (default: 10)', wholeFrom(1));

function addSamplingFlags(command: Command): Command {
  command
    .optionsGroup("Sampled scenarios, in place of the problem's own:")
    .option('--leave-students <p>', 'the chance that each student leaves', chance)
    .option('--leave-schools <p>', 'the chance that each school closes', chance)
    .option('--arrive-students <p>', 'the chance that one absent from the first stage comes', chance)
    .option('--arrive-schools <p>', 'the chance that one absent from the first stage opens', chance)
    .option('--shock-rate <p>', "the chance that a school's capacity changes", chance)
    .option('--shock-factor <x>', 'what it is then multiplied by', nonNegative, 0.5)
    .option('--samples <k>', 'scenarios to plan on (default: 1000)', wholeFrom(1))
    .option('--epsilon <e>', 'instead, draw enough to be within e of the optimum', positive)
    .option('--alpha <a>', 'the chance of missing that (default: 0.05)', openChance)
    .option('--fresh-samples <k>', 'other scenarios, to measure the plan on', wholeFrom(2))
    .option(
      '--replications <n>',
      'bound the distance from the optimum with n more samples',
      wholeFrom(2, 10_000),
    );
  return addTreeFlags(command);
}

export function addTwoStage(program: Command): void {
  const command = define(
    program,
    'two-stage',
    'find a first round that holds up when people come and go',
    'district.json --baselines --out first.csv',
    'district.json --leave-students 0.1 --leave-schools 0.05 --samples 5000 --lambda 0.5,1,2',
  )
    .option('--lambda <x>', 'the price of one place lost; with commas, several', listOf(nonNegative))
    .addOption(costFlag('first'))
    .addOption(costFlag('second'))
    .option('--baselines', 'also value the usual first stages, and hindsight')
    .option('--risk', "give each student's chance of a worse seat")
    .option(
      '--scenario <n>',
      'give the second stage of this scenario, from 1; in a tree, 2.1 gives the third',
      history,
    )
    .option('--evaluate <file>', 'value this stable first stage instead of finding the best');
  addInputFlags(
    addOutputFlags(addOfficeFlags(addConstraintFlags(addSamplingFlags(command))), REPORT_FORMATS),
  ).action(async (input: string | undefined, flags: TwoStageFlags) => {
    const { lambda: lambdas, shockRate: rate, shockFactor: factor, evaluate } = flags;
    if (rate === undefined && command.getOptionValueSource('shockFactor') === 'cli')
      tell('warning: --shock-factor has no effect without --shock-rate');
    const run = new Run(flags, REPORT_FORMATS);
    const file = evaluate === undefined ? undefined : run.inputs.file(evaluate);
    // They warm up while the problem is read.
    const threads = await startThreads(flags.threads);
    const read = await run.readProblem(input, file);
    const given = file && (await run.readResult(file, read));
    const problem = given?.problem ?? read;
    if (threads && (problem.lists.supervisors || problem.rules?.reserves?.length))
      tell('note: with reserved seats or supervisors, the scenarios are worked out on one thread');
    const options = {
      ...flags,
      ...run.options,
      ...constraintsOf(problem, flags),
      ...(run.writes('html') && { baselines: true, risk: true }),
      lambdas,
      capacityShock: rate === undefined ? undefined : { rate, factor },
      given: given?.schools,
      waitlists: run.waitlists,
      threads,
    };
    await run.deliver(await withProgress((onProgress) => twoStage(problem, { ...options, onProgress })));
  });
}

export function addReassign(program: Command): void {
  const command = define(
    program,
    'reassign',
    'run the second round, once it is known what happened',
    'district.json --from first.csv --scenario 2 --out second.csv',
    'district.json --from first.csv --absent-student "Ana Adler" --capacity Dunmore=4',
  )
    .requiredOption('--from <file>', "the round before: a student, school table, or a result's JSON")
    .option('--lambda <x>', 'the price of one place lost', nonNegative)
    .addOption(costFlag('second'))
    .optionsGroup('What happened:')
    .option(
      '--scenario <n>',
      "one of the problem's scenarios, from 1; in a tree, 2.1 is the first that follows 2",
      history,
    )
    .option('--absent-student <id>', 'this student is gone; can be repeated', repeated)
    .option('--absent-school <id>', 'this school is gone; can be repeated', repeated)
    .option('--capacity <school=seats>', 'this school has these seats now; can be repeated', repeated);
  addInputFlags(addOutputFlags(addOfficeFlags(command), REPORT_FORMATS)).action(
    async (input: string | undefined, flags: ReassignFlags) => {
      const run = new Run(flags, REPORT_FORMATS);
      const file = run.inputs.file(flags.from);
      const { problem, ...first } = await run.readResult(file, await run.readProblem(input, file));
      noteUnusedConstraints(problem);
      const happened = {
        absentStudents: flags.absentStudent,
        absentSchools: flags.absentSchool,
        capacities: capacitiesOf(flags.capacity),
      };
      const options = { ...flags, ...happened, ...run.options, waitlists: run.waitlists };
      const result = await reassign(problem, first.schools, options);
      for (const surprise of surprisesOf(problem, first, options, result)) tell(`warning: ${surprise}`);
      await run.deliver(result);
    },
  );
}

export function addExperiment(program: Command): void {
  const formats = [...REPORT_FORMATS, 'svg'];
  const command = define(
    program,
    'experiment',
    "rerun the paper's two-stage experiment on random markets",
    '--markets 10 --out chart.svg --out table.csv',
  )
    .option('--size <n>', 'students, and as many schools (default: 50)', wholeFrom(1, 10_000))
    .option('--leave <p>', 'the chance that each of them leaves (default: 0.25)', chance)
    .option('--lambda <x>', 'values, with commas (default: 0.25 to 2, by 0.25)', listOf(nonNegative))
    .option('--samples <k>', 'scenarios to plan on (default: 2000)', wholeFrom(1))
    .option('--fresh-samples <k>', 'other scenarios, to measure on (default: 2000)', wholeFrom(2))
    .option('--markets <n>', 'markets to average over (default: 1)', wholeFrom(1, 100_000))
    .option('--seed <n>', 'for the markets and the scenarios', integer, 0);
  addOutputFlags(addTreeFlags(command), formats).action(async (flags: ExperimentFlags) => {
    const run = new Run(flags, formats);
    run.claimOutputs();
    const options = {
      ...flags,
      lambdas: flags.lambda,
      threads: await startThreads(flags.threads),
      onTiming: run.options.onTiming,
    };
    const result = await withProgress((onProgress) => experiment({ ...options, onProgress }));
    await run.deliver(result, {
      svg: async () => (await import('@smcut/jobs/report')).experimentChart(result),
    });
  });
}
