// Loading and running a user's own objective.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '@smcut/io';
import type { ObjectiveModule } from '@smcut/jobs';
import type { Command } from 'commander';
import { reserveStandardOutput, tell } from './terminal.js';
import { nonNegative, wholeFrom } from './values.js';

export const MODULE_HELP = `
A module's functions get a Map from each student id to a school id, or to null. It also has
rankOf(student), schoolRankOf(student), schoolsOf(student), studentsAt(school), and the lists in market.`;

export const addToleranceFlag = (command: Command): Command =>
  command.option(
    '--tolerance <x>',
    "a module's values this close are equal (default: 0 for integers)",
    nonNegative,
  );

export const addLimitFlags = (command: Command): Command =>
  addToleranceFlag(
    command.option(
      '--budget <n>',
      'stable matchings to try a module on; past it they are sampled',
      wholeFrom(1),
    ),
  );

async function load(path: string): Promise<ObjectiveModule> {
  const exports = (await import(pathToFileURL(resolve(path)).href)) as ObjectiveModule & {
    default?: ObjectiveModule;
  };
  return 'objective' in exports ? exports : ((exports as { default?: ObjectiveModule }).default ?? exports);
}

/** Runs the user's code, which may print, throw anything, wait for ever or end the process. */
export async function withModule<Answer>(
  path: string,
  job: (module: ObjectiveModule) => Answer | Promise<Answer>,
): Promise<Answer> {
  const endedEarly = (): void => {
    tell(`error: ${path}: the module ended the program, or never finished loading`);
    process.exitCode = 2;
  };
  reserveStandardOutput();
  process.on('exit', endedEarly);
  try {
    return await job(await load(path));
  } catch (error) {
    const kind = error instanceof SyntaxError ? 'not valid JavaScript: ' : '';
    throw new InputError(`${path}: ${kind}${error instanceof Error ? error.message : String(error)}`);
  } finally {
    process.off('exit', endedEarly);
  }
}

/** A summary has these in it. A program that reads the JSON may never show them. */
export function warnOfSlips(slips: readonly { readonly message: string }[] = []): void {
  for (const { message } of slips) tell(`warning: ${message}`);
}
