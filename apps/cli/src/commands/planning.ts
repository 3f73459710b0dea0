// The commands that rerun a policy, to answer "what if".
import { basename } from 'node:path';
import { decodeText, formatOf, type NamedBytes, type Problem, readMatching, withLottery } from '@smcut/io';
import {
  chances,
  type Choices,
  diff,
  type DiffSide,
  expand,
  type ExpandOptions,
  type ObjectiveName,
  overbook,
  type PolicyOptions,
  readPolicy,
  rulesIn,
  type SearchOptions,
  withPolicyRules,
} from '@smcut/jobs';
import type { WorkOptions } from '@smcut/planning';
import { type Command, InvalidArgumentError } from 'commander';
import {
  addConstraintFlags,
  addGroupFlag,
  addInputFlags,
  addMechanismFlags,
  addObjectiveFlag,
  addOutputFlags,
  addReportFlags,
  choice,
  type ConstraintFlags,
  constraintsOf,
  define,
  type Flags,
  numbered,
} from '../flags.js';
import { withProgress } from '../progress.js';
import { REPORT_FORMATS } from '../render.js';
import { Run } from '../run.js';
import { tell } from '../terminal.js';
import { chance, listOf, positive, repeated, wholeFrom } from '../values.js';
import { solver } from '../workers.js';

interface PlanningFlags extends Flags, ConstraintFlags {
  readonly objective?: ObjectiveName[];
  readonly improve?: boolean;
  readonly timeLimit?: number;
  readonly draws?: number;
}

/** The flags that choose the matching which is rerun. */
function addPlanningFlags(command: Command, { objectives = true } = {}): Command {
  command.optionsGroup('The matching:');
  if (objectives) addObjectiveFlag(command, '--objective', 'as for solve');
  command.option('--improve', 'use the ties to give better seats, with nobody worse off');
  return addInputFlags(
    addOutputFlags(addReportFlags(addConstraintFlags(addMechanismFlags(command))), REPORT_FORMATS),
  );
}

function optionsOf(
  run: Run,
  problem: Problem,
  flags: PlanningFlags,
): Choices & PolicyOptions & Pick<SearchOptions, 'solver' | 'timeLimit'> {
  return {
    ...run.options,
    ...constraintsOf(problem, flags),
    objectives: flags.objective,
    improve: flags.improve,
    timeLimit: flags.timeLimit,
    solver,
  };
}

const withBar = <T>(job: (onProgress: WorkOptions['onProgress']) => Promise<T>): Promise<T> =>
  withProgress(job, 'about {eta_formatted} left; Ctrl-C cancels');

export function addChances(program: Command): void {
  const command = define(
    program,
    'chances',
    "give each student's chances, over many lotteries",
    'town/ --draws 2000 --out chances.csv',
    'town/ --student p17 --list Birch,Alder',
  )
    .option('--draws <n>', 'fresh lotteries; given numbers are set aside (default: 1000)', wholeFrom(1))
    .option('--student <id>', 'tell only of this student')
    .option(
      '--list <schools>',
      'with --student, a list that they are thinking of sending; with commas, or repeated',
      repeated,
    );
  addPlanningFlags(command).action(
    async (input: string | undefined, flags: PlanningFlags & { student?: string; list?: string[] }) => {
      const run = new Run(flags, REPORT_FORMATS);
      const problem = await run.readProblem(input);
      const { draws, student } = flags;
      if (flags.lottery !== undefined || run.draw.tieBreak === 'listed')
        tell(`note: every lottery is drawn afresh, so ${flags.lottery ?? 'the order of rows'} is set aside`);
      const list = flags.list?.flatMap((text) =>
        problem.lists.schoolIds.includes(text) ? text : listOf(String)(text),
      );
      const options = { ...optionsOf(run, problem, flags), draws, seed: run.draw.seed, student, list };
      await run.deliver(
        await withBar((onProgress) => chances(list ? run.asRead : problem, { ...options, onProgress })),
      );
    },
  );
}

/** A policy is YAML or JSON without a matching in it. */
async function isPolicy(file: NamedBytes): Promise<boolean> {
  if (formatOf(file.name) !== 'yaml' && formatOf(file.name) !== 'json') return false;
  return !/^\s*\[|^matching:|"matching"\s*:/m.test((await decodeText(file)).text);
}

/** A report is not to show where the files are kept, unless nothing else tells them apart. */
const labelsOf = (from: string, to: string): [string, string] =>
  basename(from) === basename(to) ? [from, to] : [basename(from), basename(to)];

export function addDiff(program: Command): void {
  const command = define(
    program,
    'diff',
    'say who wins and who loses between two results, or two policies',
    'town/ --from this-year.yaml --to proposed.yaml --by-group zone --draws 200',
    'town/ --from first.csv --to second.csv --out changes.csv',
  )
    .requiredOption('--from <file>', 'a result, or a policy')
    .requiredOption('--to <file>', 'another; two policies are run on the same lottery')
    .option(
      '--draws <n>',
      'also run two policies on n fresh lotteries, to tell what is only luck',
      wholeFrom(2),
    );
  addPlanningFlags(addGroupFlag(command)).action(
    async (input: string | undefined, flags: PlanningFlags & { from: string; to: string }) => {
      const run = new Run(flags, REPORT_FORMATS);
      const files = [flags.from, flags.to].map((path) => run.inputs.file(path));
      const stated = await Promise.all(
        files.map(async (file) => ((await isPolicy(file)) ? readPolicy(file, flags) : undefined)),
      );
      const [draw, rival] = new Set(
        stated.flatMap((each) => (each?.policy.lottery ? JSON.stringify(each.policy.lottery) : [])),
      );
      // A flag goes before a policy, so one that speaks of the lottery draws it for both.
      const isDrawnByFlags =
        (flags.tieBreak ?? flags.seed ?? flags.familyLottery ?? flags.lottery) !== undefined;
      const areApart = rival !== undefined && !isDrawnByFlags;
      if (areApart) tell('note: the two policies state different lotteries, so each is run on its own');
      await run.readProblem(input, undefined, {
        draw: areApart || !draw ? undefined : JSON.parse(draw),
        others: stated.map((each) => each?.policy ?? {}),
      });
      let problem = run.asRead;
      const sides: DiffSide[] = [];
      const declined = new Set<number>();
      for (const [index, file] of files.entries()) {
        const own = stated[index];
        if (own) {
          run.noteWarnings(
            own.placing(() => withPolicyRules(problem, rulesIn(own.policy))),
            file.name,
          );
          sides.push(areApart ? own.policy : { ...own.policy, lottery: undefined });
          continue;
        }
        const result = await run.reading(() => readMatching(file, problem, flags));
        run.note(result.notes);
        const missing = result.mentioned.filter((mark) => !mark).length;
        if (missing > 0) tell(`note: ${file.name}: students without a row count as unplaced: ${missing}`);
        sides.push(result.schools);
        for (const student of result.declined ?? []) declined.add(student);
        // On another lottery than the result's, a policy would be credited with what is only luck.
        const isUnstated = [...Object.values(run.draw), flags.lottery].every((value) => value === undefined);
        if (result.lottery && stated.some(Boolean) && isUnstated) {
          tell(`note: the policy is run on the lottery in ${file.name}`);
          problem = withLottery(problem, result.lottery);
        }
      }
      if (declined.size > 0) tell(`note: students who have declined are left out: ${declined.size}`);
      const options = {
        ...optionsOf(run, problem, flags),
        byGroup: flags.byGroup?.[0],
        draws: flags.draws,
        seed: run.draw.seed,
        labels: labelsOf(flags.from, flags.to),
        declined: [...declined],
      };
      await run.deliver(
        await withBar((onProgress) => diff(problem, sides[0], sides[1], { ...options, onProgress })),
      );
    },
  );
}

export function addExpand(program: Command): void {
  const command = define(
    program,
    'expand',
    'find where more seats help most',
    'town/ --extra 10',
    'town/ --extra 30 --objective most-placed --max-per-school 5 --limit Birch=0',
  )
    .requiredOption('--extra <n>', 'add at most this many seats', wholeFrom(0))
    .addOption(
      choice('--objective <name>', "lower the students' sum of ranks, or the number unplaced", [
        'student-optimal',
        'most-placed',
      ]),
    )
    .option('--max-per-school <n>', 'the most that one school adds', wholeFrom(0))
    .option('--limit <school=seats>', 'the most that this school adds; can be repeated', repeated)
    .option('--time-limit <seconds>', 'then give the best found, with a bound', positive);
  addPlanningFlags(command, { objectives: false }).action(
    async (
      input: string | undefined,
      {
        objective: goal,
        ...flags
      }: Omit<PlanningFlags, 'objective'> &
        Pick<ExpandOptions, 'extra' | 'maxPerSchool'> & {
          objective?: ExpandOptions['goal'];
          limit?: string[];
        },
    ) => {
      const run = new Run(flags, REPORT_FORMATS);
      const problem = await run.readProblem(input);
      const limits = numbered('--limit', 'SCHOOL=SEATS', 0, flags.limit).map(([school, seats]) => ({
        school,
        seats,
      }));
      const options = {
        ...optionsOf(run, problem, flags),
        extra: flags.extra,
        maxPerSchool: flags.maxPerSchool,
        goal,
        limits,
      };
      await run.deliver(await withBar((onProgress) => expand(problem, { ...options, onProgress })));
    },
  );
}

type Rate = { readonly school?: string; readonly rate: number };

function rateIn(text: string, earlier: Rate[] = []): Rate[] {
  const at = text.lastIndexOf('=');
  const [school, rate] = [at > 0 ? text.slice(0, at) : undefined, chance(text.slice(at + 1))];
  if (rate === 1)
    throw new InvalidArgumentError(
      'It must be below 1: if everyone declines, there is no end to the offers.',
    );
  if (earlier.some((other) => other.school === school))
    throw new InvalidArgumentError('That rate is given already.');
  return [...earlier, { school, rate }];
}

export function addOverbook(program: Command): void {
  const command = define(
    program,
    'overbook',
    'find how many more offers than seats are safe',
    'town/ --decline-rate 0.15 --risk 0.05 --out offers.csv',
    'town/ --decline-rate 0.1 --decline-rate Birch=0.3 --risk 0.1',
  )
    .option(
      '--decline-rate <[school=]p>',
      'the chance that a student declines; can be repeated, or be a column of the schools',
      rateIn,
    )
    .requiredOption(
      '--risk <p>',
      'the greatest chance that more accept at a school than it has seats',
      chance,
    )
    .option('--draws <n>', 'simulated rounds of declines (default: up to 200)', wholeFrom(1));
  addPlanningFlags(command).action(
    async (input: string | undefined, flags: PlanningFlags & { declineRate?: Rate[]; risk: number }) => {
      const run = new Run(flags, REPORT_FORMATS);
      const problem = await run.readProblem(input, undefined, { columns: ['decline rate'] });
      const { declineRate: rates = [], risk, draws } = flags;
      const declineRates = rates.flatMap(({ school, rate }) =>
        school === undefined ? [] : { school, rate },
      );
      const options = {
        ...optionsOf(run, problem, flags),
        declineRate: rates.find(({ school }) => school === undefined)?.rate,
        declineRates,
        risk,
        draws,
        seed: run.draw.seed,
      };
      await run.deliver(await withBar((onProgress) => overbook(problem, { ...options, onProgress })));
    },
  );
}
