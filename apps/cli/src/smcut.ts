#!/usr/bin/env node
import { CommanderError } from 'commander';
import { createProgram } from './program.js';
import { exit, print, tell } from './terminal.js';

const BAD_INPUT = 2;

function fail(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  for (const line of message.split('\n')) tell(`error: ${line}`);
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
