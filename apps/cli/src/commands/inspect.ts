// The commands that look at a market, a matching or a network without choosing a matching.
import { type Network, parseDimacs } from '@smcut/flow';
import { decodeText, InputError, limits, type NamedBytes } from '@smcut/io';
import { lattice, mincut, posetDot, validate, verify } from '@smcut/jobs';
import { type Command, Option } from 'commander';
import {
  addInputFlags,
  addMechanismFlags,
  addOutputFlags,
  addPeriodFlags,
  define,
  periodOptionsOf,
  type Flags,
  type OutputFlags,
  type PeriodFlags,
} from '../flags.js';
import { DATA_FORMATS, REPORT_FORMATS } from '../render.js';
import { noteUnusedConstraints, Run } from '../run.js';
import { tell } from '../terminal.js';
import { history, wholeFrom } from '../values.js';

interface LatticeFlags extends Flags {
  readonly rotations?: boolean;
  readonly dot?: boolean;
  readonly list?: number | true;
  readonly sample?: number;
  readonly budget?: number;
}

interface VerifyFlags extends Flags, PeriodFlags {
  readonly matching: string;
  readonly weak?: boolean;
  readonly firstStage?: boolean;
  readonly scenario?: number | number[];
}

const LISTED = 100;

export function addLattice(program: Command): void {
  const formats = [...REPORT_FORMATS, 'dot'];
  const command = define(
    program,
    'lattice',
    'count, list, sample or draw all the stable matchings',
    'district.json --rotations',
    'district.json --sample 20 --out sample.csv',
    'district.json --dot | dot -Tsvg > rotations.svg',
  )
    .option('--rotations', 'list the rotations and their order')
    .addOption(new Option('--dot', 'print that order for Graphviz').conflicts('json'))
    .option('--list [n]', `list the first n matchings (default: ${LISTED})`, wholeFrom(1))
    .addOption(
      new Option('--sample <n>', 'draw n matchings uniformly').argParser(wholeFrom(1)).conflicts('list'),
    )
    .option('--budget <steps>', 'for counting; past it, give a lower bound (default: 2000000)', wholeFrom(1));
  addMechanismFlags(command, { needs: 'lattice' });
  addInputFlags(addOutputFlags(command, formats)).action(
    async (input: string | undefined, flags: LatticeFlags) => {
      const run = new Run(flags, formats);
      const problem = await run.readProblem(input);
      noteUnusedConstraints(problem);
      const { sample, budget, seed, rotations, dot } = flags;
      const list = flags.list === true ? LISTED : flags.list;
      const poset =
        rotations || dot || run.writes('dot', 'html', 'xlsx') || (run.writes('csv') && !list && !sample);
      const result = lattice(problem, { list, sample, budget, seed, poset, ...run.options });
      await run.deliver(
        result,
        { dot: () => result.poset && posetDot(result.poset) },
        dot ? 'dot' : undefined,
      );
    },
  );
}

export function addVerify(program: Command): void {
  const command = define(
    program,
    'verify',
    'check that a matching is stable',
    'district.json --matching seats.csv',
  )
    .requiredOption('--matching <file>', "a student, school table, or a result's JSON")
    .option(
      '--weak',
      'leave ties as ties: a pair blocks only if both gain in rank (default: as the result was made)',
    )
    .option('--no-weak', 'hold it to the lottery, though it used the ties')
    .option('--first-stage', 'check it in the first stage of a two-stage problem')
    .addOption(
      new Option('--scenario <n>', 'check it in this scenario, from 1; in a tree, such as 2.1')
        .argParser(history)
        .conflicts('firstStage'),
    );
  addPeriodFlags(addMechanismFlags(command, { canUndo: true }));
  addInputFlags(addOutputFlags(command, DATA_FORMATS)).action(
    async (input: string | undefined, flags: VerifyFlags) => {
      const run = new Run(flags, DATA_FORMATS);
      const file = run.inputs.file(flags.matching);
      const {
        problem,
        schools,
        mentioned,
        stage: ownStage,
        history: ownHistory,
        ...round
      } = await run.readResult(file, await run.readProblem(input, file));
      noteUnusedConstraints(problem);
      const askedStage = flags.firstStage ? 'first' : flags.scenario;
      const stage = askedStage ?? ownHistory ?? ownStage;
      if (stage !== askedStage)
        tell(
          `note: ${file.name} is for ${stage === 'first' ? 'the first stage' : `scenario ${[stage].flat().join('.')}`}, and is checked there`,
        );
      const result = verify(problem, schools, {
        ...run.options,
        ...periodOptionsOf(flags),
        weak: flags.weak,
        stage,
        round,
      });
      const declined = new Set(round.declined);
      const missing =
        result.market.students - mentioned.filter((mark, student) => mark && !declined.has(student)).length;
      if (missing > 0) tell(`note: ${file.name}: students without a row count as unplaced: ${missing}`);
      if (round.declined ?? round.capacities)
        tell(`note: checked with the declines and capacities that ${file.name} records`);
      const late = new Set(round.late?.map((student) => problem.lists.studentIds[student]));
      const ofLate = result.blockingPairs.filter(({ student }) => late.has(student)).length;
      if (ofLate > 0)
        tell(`note: blocking pairs of late applicants, for whom no offer was withdrawn: ${ofLate}`);
      if (round.madeWith?.weak && flags.weak === undefined)
        tell(`note: ${file.name} used the ties, and is checked with ties left as ties`);
      if (result.stable) return run.deliver(result);
      if (round.late ?? round.capacities)
        tell('note: fill withdraws no offer, so its result need not be stable');
      else if (stage === undefined && problem.twoStage.scenarios.length > 0)
        tell('note: checked in the whole market; for one stage, add --first-stage or --scenario');
      await run.deliver(result);
    },
  );
}

export function addValidate(program: Command): void {
  const command = define(
    program,
    'validate',
    'read a problem, and say what it holds or what is wrong',
    'tables/',
    'tables/ --policy policy.yaml',
  );
  addInputFlags(addOutputFlags(command, DATA_FORMATS)).action(
    async (input: string | undefined, flags: Flags) => {
      const run = new Run(flags, DATA_FORMATS);
      const problem = await run.readProblem(input);
      await run.deliver(validate(problem, { ...run.options, mapping: run.mapping }));
    },
  );
}

async function readNetwork(file: NamedBytes): Promise<Network> {
  // Only comments can hold anything but ASCII, so notes on the encoding do not matter.
  const { text } = await decodeText(file, { encoding: 'latin1' });
  try {
    return parseDimacs(text);
  } catch (error) {
    throw new InputError(`${file.name}: ${(error as Error).message}`);
  }
}

export function addMincut(program: Command): void {
  const command = define(program, 'mincut', 'find the minimum cut of any network', 'network.max --flow')
    .argument('<file>', 'a maximum-flow problem in the DIMACS format')
    .option('--largest', 'give the largest source side, not the smallest')
    .option('--flow', 'also find a maximum flow, and prove the cut with it');
  addOutputFlags(command, DATA_FORMATS).action(
    async (path: string, flags: OutputFlags & { largest?: boolean; flow?: boolean }) => {
      const run = new Run(flags, DATA_FORMATS);
      const file = run.inputs.file(path, limits.documentBytes);
      run.claimOutputs();
      const network = await run.reading(() => readNetwork(file));
      await run.deliver(mincut(network, { ...flags, onTiming: run.options.onTiming }));
    },
  );
}
