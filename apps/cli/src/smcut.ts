#!/usr/bin/env node
import { rewordError } from '@smcut/jobs';
import { CommanderError } from 'commander';
import { createProgram } from './program.js';
import { exit, print, tell } from './terminal.js';
import { asFlag } from './wording.js';

const BAD_INPUT = 2;

function fail(error: unknown): void {
  for (const line of rewordError(error, asFlag).split('\n')) tell(`error: ${line}`);
  exit(BAD_INPUT);
}

async function main(): Promise<number> {
  let help = '';
  try {
    await createProgram((text) => (help += text)).parseAsync();
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    await print(help);
    return error.exitCode === 0 ? 0 : BAD_INPUT;
  }
}

process.on('uncaughtException', fail);
main().then(exit, fail);
