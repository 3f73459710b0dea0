import { Command } from 'commander';
import { version } from '../package.json';
import { addCheck, addHunt } from './commands/check.js';
import { addFill } from './commands/fill.js';
import { addLattice, addMincut, addValidate, addVerify } from './commands/inspect.js';
import { addChances, addDiff, addExpand, addOverbook } from './commands/planning.js';
import { addConvert, addGenerate, addPolicy, addSchema } from './commands/problems.js';
import { addCompare, addExplain, addSiblings, addSolve } from './commands/solve.js';
import { addExperiment, addReassign, addTwoStage } from './commands/stages.js';
import { refuseFlagsAsValues, refuseRepeats } from './flags.js';
import { boxWrap, shortenHelp } from './help.js';
import { tell } from './terminal.js';
import { wordAs } from './wording.js';

const GROUPS: Record<string, ((program: Command) => void)[]> = {
  'Choose a matching:': [addSolve, addCompare, addSiblings, addFill, addTwoStage, addReassign],
  'Understand one:': [addExplain, addVerify, addLattice],
  'Ask what if:': [addChances, addDiff, addExpand, addOverbook],
  'Research:': [addCheck, addHunt, addExperiment, addMincut],
  'Files:': [addValidate, addPolicy, addConvert, addGenerate, addSchema],
};

const DESCRIPTION = `Find the best stable matching, by minimum cut.

Example:
  smcut generate district --out district.json
  smcut solve district.json --objective egalitarian`;

/** @param writeOut Takes the help and the version. */
export function createProgram(writeOut: (text: string) => void): Command {
  const program = new Command('smcut')
    .description(DESCRIPTION)
    .version(version)
    .exitOverride()
    // The command `help` does not pass this hook.
    .hook('preSubcommand', (_, command) => shortenHelp(command))
    .hook('preAction', (_, command) => wordAs(command))
    .configureOutput({ writeOut, outputError: (message) => tell(message.trimEnd()) })
    .configureHelp({ subcommandTerm: (command) => command.name(), boxWrap })
    .addHelpText('after', '\nExit status: 0 done; 1 the answer is no; 2 bad input or usage.');
  for (const [title, commands] of Object.entries(GROUPS)) {
    program.commandsGroup(title);
    for (const add of commands) add(program);
  }
  program.commands.forEach(refuseRepeats);
  program.commands.forEach(refuseFlagsAsValues);
  return program
    .commandsGroup('Help:')
    .helpCommand('help [command]', "show all of a command's flags, with examples");
}
