import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '@smcut/io';
import { check, type CheckOptions, type CheckResult, type ObjectiveModule } from '@smcut/jobs';
import type { Command } from 'commander';
import { addInputFlags, addOutputFlags, choice, define, type Flags } from '../flags.js';
import { DATA_FORMATS } from '../render.js';
import { noteUnusedConstraints, Run } from '../run.js';
import { reserveStandardOutput, tell } from '../terminal.js';
import { nonNegative, wholeFrom } from '../values.js';

interface CheckFlags
  extends Flags, Pick<CheckOptions, 'budget' | 'tolerance' | 'differentials' | 'weights' | 'digraph'> {
  readonly module: string;
}

const FORMATS = [...DATA_FORMATS, 'dot', 'max'];

async function load(path: string): Promise<ObjectiveModule> {
  const exports = (await import(pathToFileURL(resolve(path)).href)) as ObjectiveModule & {
    default?: ObjectiveModule;
  };
  return 'objective' in exports ? exports : ((exports as { default?: ObjectiveModule }).default ?? exports);
}

/** Runs the user's code, which may print, throw anything, wait for ever or end the process. */
async function withModule(path: string, job: (module: ObjectiveModule) => CheckResult): Promise<CheckResult> {
  const endedEarly = (): void => {
    tell(`error: ${path}: the module ended the program, or never finished loading`);
    process.exitCode = 2;
  };
  reserveStandardOutput();
  process.on('exit', endedEarly);
  try {
    return job(await load(path));
  } catch (error) {
    const kind = error instanceof SyntaxError ? 'not valid JavaScript: ' : '';
    throw new InputError(`${path}: ${kind}${error instanceof Error ? error.message : String(error)}`);
  } finally {
    process.off('exit', endedEarly);
  }
}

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
    .requiredOption(
      '--module <file>',
      'JavaScript that exports objective(matching), and feasible(matching) if it likes',
    )
    .option('--differentials', 'show the first and second differentials')
    .option('--weights', 'show pair weights that give a linear objective')
    .addOption(choice('--digraph <format>', 'print the cut digraph', ['dot', 'dimacs']))
    .option('--budget <n>', 'stable matchings to look at; past it they are sampled', wholeFrom(1))
    .option('--tolerance <x>', 'values this close are equal (default: 0 for integers)', nonNegative)
    .addHelpText('after', '\nA matching is a Map from each student id to a school id, or to null.');
  addInputFlags(addOutputFlags(command, FORMATS)).action(
    async (input: string | undefined, flags: CheckFlags) => {
      const run = new Run(flags, FORMATS);
      run.inputs.file(flags.module);
      const problem = await run.readProblem(input);
      noteUnusedConstraints(problem);
      const options = { ...flags, digraph: digraphFormat(run, flags.digraph), onTiming: run.onTiming };
      const result = await withModule(flags.module, (module) => check(problem, module, options));
      const digraph = (): CheckResult['digraph'] => result.digraph;
      const isPiped = flags.digraph !== undefined && !run.writes('dot', 'max');
      await run.deliver(result, { dot: digraph, max: digraph }, isPiped ? 'dot' : undefined);
    },
  );
}
