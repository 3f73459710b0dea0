import { InputError, tableRoles } from '@smcut/io';
import { check, type CheckOptions, type CheckResult, hunt, type HuntOptions } from '@smcut/jobs';
import type { Command } from 'commander';
import { addInputFlags, addMechanismFlags, addOutputFlags, choice, define, type Flags } from '../flags.js';
import { addLimitFlags, addToleranceFlag, MODULE_HELP, warnOfSlips, withModule } from '../module.js';
import { writeAll } from '../outputs.js';
import { DATA_FORMATS } from '../render.js';
import { noteUnusedConstraints, Run } from '../run.js';
import { tell } from '../terminal.js';
import { repeated, wholeFrom } from '../values.js';

interface CheckFlags
  extends Flags, Pick<CheckOptions, 'budget' | 'tolerance' | 'differentials' | 'weights' | 'digraph'> {
  readonly module: string;
}

const FORMATS = [...DATA_FORMATS, 'dot', 'max'];

const EXPORTS = 'JavaScript that exports objective(matching), and feasible(matching) if it likes';

function digraphFormat(run: Run, asked: CheckFlags['digraph']): CheckFlags['digraph'] {
  const wanted = new Set([asked, run.writes('dot') && 'dot', run.writes('max') && 'dimacs'].filter(Boolean));
  if (wanted.size > 1) throw new InputError('ask for the digraph in one format: dot (.dot) or dimacs (.max)');
  return [...wanted][0] as CheckFlags['digraph'];
}

export function addCheck(program: Command): void {
  const command = define(
    program,
    'check',
    'decide whether your own objective is minimum cut representable',
    'clubs.json --module same-club.mjs --differentials',
  )
    .requiredOption('--module <file>', EXPORTS)
    .option('--differentials', 'show the first and second differentials')
    .option('--weights', 'show pair weights that give a linear objective')
    .addOption(choice('--digraph <format>', 'print the cut digraph', ['dot', 'dimacs']))
    .addHelpText('after', MODULE_HELP);
  addMechanismFlags(addLimitFlags(command), { needs: 'lattice' });
  addInputFlags(addOutputFlags(command, FORMATS)).action(
    async (input: string | undefined, flags: CheckFlags) => {
      const run = new Run(flags, FORMATS);
      run.inputs.file(flags.module);
      const problem = await run.readProblem(input);
      noteUnusedConstraints(problem);
      const options = { ...flags, ...run.options, digraph: digraphFormat(run, flags.digraph) };
      const result = await withModule(flags.module, (module) => check(problem, module, options));
      if (flags.json) warnOfSlips(result.slips);
      const digraph = (): CheckResult['digraph'] => result.digraph;
      const isPiped = flags.digraph !== undefined && !run.writes('dot', 'max');
      await run.deliver(result, { dot: digraph, max: digraph }, isPiped ? 'dot' : undefined);
    },
  );
}

export function addHunt(program: Command): void {
  const command = define(
    program,
    'hunt',
    'search small markets for one on which your own objective is not representable',
    '--module envy.mjs --out counterexample.json',
    'clubs.json --module same-club.mjs',
  )
    .requiredOption('--module <file>', EXPORTS)
    .option('--markets <n>', 'how many to try (default: 1000)', wholeFrom(1, 1e7))
    .addHelpText('after', `\nAn input only lends its ids, for a module that names them.\n${MODULE_HELP}`);
  addToleranceFlag(command)
    .optionsGroup('Output:')
    .option(
      '-o, --out <file>',
      'write the counterexample and its certificate, as a .json problem file',
      repeated,
    )
    .option('--json', 'print the result as JSON');
  addInputFlags(command).action(
    async (
      input: string | undefined,
      flags: Flags & Omit<HuntOptions, 'problem'> & { readonly module: string },
    ) => {
      const run = new Run(flags, ['json']);
      run.inputs.file(flags.module);
      const hasInput = input !== undefined || tableRoles.some((role) => flags[role] !== undefined);
      const problem = hasInput ? await run.readProblem(input) : void run.claimOutputs();
      const result = await withModule(flags.module, (module) => hunt(module, { ...flags, problem }));
      const { counterexample } = result;
      const targets = run.targets.splice(0);
      if (counterexample)
        writeAll(targets.map((target) => [target, `${JSON.stringify(counterexample, null, 2)}\n`]));
      else
        for (const { name } of targets) tell(`note: ${name} was not written, as there is no counterexample`);
      await run.deliver(result);
    },
  );
}
