// The commands that choose one stable matching of one market.
import { InputError, type Problem } from '@smcut/io';
import {
  canUseTies,
  compare,
  explain,
  explainAll,
  objectiveNamed,
  reword,
  siblings,
  solve,
  solveModule,
  type ExplainAllOptions,
  type MechanismOptions,
  type ObjectiveName,
  type Result,
  type SiblingsOptions,
} from '@smcut/jobs';
import { counted } from '@smcut/report';
import { type Command, Option } from 'commander';
import {
  addConstraintFlags,
  addGroupFlag,
  addInputFlags,
  addMechanismFlags,
  addObjectiveFlag,
  addOfficeFlags,
  addOutputFlags,
  addPeriodFlags,
  choice,
  constraintsOf,
  define,
  periodOptionsOf,
  type ConstraintFlags,
  type Flags,
  type PeriodFlags,
} from '../flags.js';
import { addLimitFlags, MODULE_HELP, warnOfSlips, withModule } from '../module.js';
import { withSearchProgress } from '../progress.js';
import { DATA_FORMATS, REPORT_FORMATS } from '../render.js';
import { Run } from '../run.js';
import { tell } from '../terminal.js';
import { asFlag } from '../wording.js';
import { solver } from '../workers.js';

interface SolveFlags extends Flags, ConstraintFlags, MechanismOptions, PeriodFlags {
  readonly improve?: boolean;
  readonly searchTies?: boolean;
  readonly objective?: ObjectiveName[];
  readonly timeLimit?: number;
  readonly matching?: string;
  readonly module?: string;
}

interface ExplainFlags {
  readonly student?: string;
  readonly all?: boolean;
  readonly weak?: boolean;
}

const IN_TURN = "with commas, each is minimised among the last one's optima (default: student-optimal)";

const addRouteFlags = (command: Command): Command =>
  addMechanismFlags(
    command
      .option('--improve', 'then use the ties to give better seats, with nobody worse off')
      .option(
        '--search-ties',
        'choose among all weakly stable matchings (default objective: most-placed,student-optimal)',
      ),
    { canUndo: true },
  );

function warnOfClaims(result: Result): void {
  if (result.kind !== 'solve' || !result.unmetClaims?.length) return;
  const proof =
    result.siblingPriority?.solvable === false
      ? 'no matching meets them all'
      : 'no matching was found that meets them all';
  tell(`warning: sibling claims not met: ${result.unmetClaims.length}; ${proof}`);
}

function warnOfBlocks(result: Result): void {
  if (result.kind !== 'solve' || result.stable !== false) return;
  const lack =
    result.stableExists === false
      ? 'there is no stable matching'
      : 'none was found that is stable, though one may exist';
  tell(`warning: ${lack}; this one has ${counted(result.blocking?.length ?? 0, 'blocking pair')}`);
}

function warnOfNeeds(problem: Problem, names: readonly ObjectiveName[]): void {
  for (const { needs } of Array.from(new Set(names), objectiveNamed))
    if (needs?.warning && !needs.isMet(problem)) tell(`warning: ${reword(needs.warning, asFlag)}`);
}

/** @param implied The objectives that the command pursues without being asked. */
function addJob<Own>(
  command: Command,
  formats: readonly string[],
  job: (problem: Problem, options: ExplainAllOptions, flags: Own) => Promise<Result>,
  implied: readonly ObjectiveName[] = [],
): void {
  addInputFlags(addOutputFlags(addConstraintFlags(command), formats)).action(
    async (input: string | undefined, flags: SolveFlags & Own) => {
      const run = new Run(flags, formats);
      const file = flags.matching === undefined ? undefined : run.inputs.file(flags.matching);
      if (flags.module !== undefined) run.inputs.file(flags.module);
      const read = await run.readProblem(input, file);
      const given = file && (await run.readResult(file, read));
      const problem = given?.problem ?? read;
      const { objective, timeLimit } = flags;
      const objectives = objective ?? run.options.policy?.objectives;
      warnOfNeeds(problem, [
        ...implied,
        ...(flags.siblingPriority ? (['siblings'] as const) : []),
        ...(objectives ?? []),
      ]);
      const options = {
        ...constraintsOf(problem, flags),
        ...run.options,
        improve: flags.improve,
        searchTies: flags.searchTies,
        ...periodOptionsOf(flags),
        objectives: objective,
        byGroup: flags.byGroup?.[0],
        timeLimit,
        solver,
        given: given?.schools,
        round: given,
        waitlists: command.options.some(({ long }) => long === '--waitlists') && run.waitlists,
      };
      const mayPlace =
        (problem.minimums ?? flags.searchTies ?? flags.allowUnstable) ||
        (canUseTies(problem) && objectives?.some((name) => objectiveNamed(name).usesTies));
      const result = await (mayPlace
        ? withSearchProgress((onProgress) => job(problem, { ...options, onProgress }, flags))
        : job(problem, options, flags));
      warnOfClaims(result);
      warnOfBlocks(result);
      await run.deliver(result);
    },
  );
}

async function solveAsAsked(
  problem: Problem,
  options: ExplainAllOptions,
  { module: path, budget, tolerance, seed, json }: SolveFlags & { budget?: number; tolerance?: number },
): Promise<Result> {
  if (path === undefined) {
    if ((budget ?? tolerance) !== undefined) throw new InputError('`budget` and `tolerance` need `module`');
    return solve(problem, options);
  }
  const result = await withModule(path, (module) =>
    solveModule(problem, module, { ...options, budget, tolerance, seed }),
  );
  if (json && result.kind === 'solve') warnOfSlips(result.module?.slips);
  return result;
}

export function addSolve(program: Command): void {
  const command = define(
    program,
    'solve',
    'find the best stable matching',
    'district.json --objective egalitarian',
    'tables/ --objective siblings,min-regret --out seats.xlsx',
    'tables/ --improve --out seats.csv',
  );
  addObjectiveFlag(command, '--objective', IN_TURN)
    .option('--module <file>', 'first minimise the objective(matching) that this JavaScript exports')
    .addHelpText('after', MODULE_HELP);
  addJob(
    addOfficeFlags(addPeriodFlags(addRouteFlags(addLimitFlags(addGroupFlag(command))))),
    REPORT_FORMATS,
    solveAsAsked,
  );
}

export function addCompare(program: Command): void {
  const command = define(
    program,
    'compare',
    'show the objectives side by side',
    'district.json --out report.html',
  );
  addObjectiveFlag(command, '--objective', 'with commas (default: all that apply, but the NP-hard ones)');
  addJob(addMechanismFlags(addGroupFlag(command), { needs: 'lattice' }), REPORT_FORMATS, compare);
}

export function addSiblings(program: Command): void {
  const command = define(
    program,
    'siblings',
    'keep the most siblings together',
    'district.json --objective egalitarian',
    'tables/ --by activity --activity-column campus --out seats.xlsx',
  ).addOption(
    choice('--by <what>', 'what siblings share (default: school, or activity with --activity-column)', [
      'school',
      'activity',
    ]),
  );
  addObjectiveFlag(command, '--objective', 'with commas, what to minimise next among the best for siblings');
  addJob<Flags & Pick<SiblingsOptions, 'by'>>(
    addOfficeFlags(addMechanismFlags(command, { needs: 'lattice' })),
    REPORT_FORMATS,
    (problem, options, { by, activityColumn }) =>
      siblings(problem, { ...options, by: by ?? (activityColumn === undefined ? 'school' : 'activity') }),
    ['siblings'],
  );
}

export function addExplain(program: Command): void {
  const command = define(
    program,
    'explain',
    'say why a student has their seat, and which others are possible',
    'district.json --student "Ana Adler" --objective egalitarian',
    'district.json --student "Ana Adler" --matching seats.csv',
    'district.json --all --matching seats.csv --out letters.csv',
  )
    .option('--student <id>', 'the student to explain')
    .addOption(new Option('--all', 'explain every student, as a table for a mail merge').conflicts('student'))
    .option('--weak', 'with --matching: leave ties as ties (default: as the result was made)')
    .hook('preAction', (own) => {
      const { student, all, weak, matching } = own.opts<ExplainFlags & SolveFlags>();
      if (student === undefined && !all)
        own.error("error: required option '--student <id>' not specified; or give --all");
      if (weak && matching === undefined) own.error('error: --weak needs --matching');
    })
    .addOption(
      new Option('--matching <file>', "explain this stable matching: a table, or a result's JSON").conflicts(
        'objective',
      ),
    );
  addJob<ExplainFlags>(
    addRouteFlags(addObjectiveFlag(command, '--objective', IN_TURN)),
    DATA_FORMATS,
    (problem, options, { student, weak }) =>
      student === undefined
        ? explainAll(problem, { ...options, weak })
        : explain(problem, { ...options, student, weak }),
  );
}
