// The libraries name an option as `tieBreak`. The command says --tie-break.
import type { Wording } from '@smcut/jobs';
import type { Command } from 'commander';

/** The options whose flag is not their own name in kebab case. */
const RENAMED = new Map([
  ['objectives', ['objective']],
  ['lambdas', ['lambda']],
  ['forced', ['force']],
  ['forbidden', ['forbid']],
  ['rankCaps', ['cap']],
  ['absentStudents', ['absentStudent']],
  ['absentSchools', ['absentSchool']],
  ['declines', ['decline']],
  ['limits', ['limit']],
  ['goal', ['objective']],
  ['capacities', ['capacity']],
  ['capacityShock', ['shockRate']],
  ['given', ['matching', 'evaluate']],
]);

/** What other commands point to. */
const OF_SOLVE = new Map([
  ['siblingPriority', 'solve --sibling-priority'],
  ['by', '--by'],
  ['forced', 'solve --force'],
  ['waivers', 'solve --waivers'],
]);

let running: Command | undefined;

/** From now on, messages name the flags of this command. */
export function wordAs(command: Command): void {
  running = command;
}

export const asFlag: Wording = (option, value) => {
  const names = [option, ...(RENAMED.get(option) ?? [])];
  const flag =
    running?.options.find((known) => names.includes(known.attributeName()))?.long ?? OF_SOLVE.get(option);
  return flag && (value === undefined ? flag : `${flag} ${value}`);
};
