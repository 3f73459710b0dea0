import { attempt } from '../shell.js';
import type { Block } from './page.js';

export interface Command {
  readonly text: string;
  readonly line: number;
  /** From a trailing `# exit N`, and otherwise 0. */
  readonly status: number;
}

/** The lines of a shell block that call `smcut`. A backslash continues a line. */
export function commandsOf({ code, line }: Block): Command[] {
  return Array.from(code.matchAll(/^smcut (?:.*\\\n)*.*/gm), ({ 0: text, index }) => ({
    text,
    line: line + code.slice(0, index).split('\n').length - 1,
    status: Number(/# exit (\d+)/.exec(text)?.[1] ?? 0),
  }));
}

/**
 * Runs a command in a shell, so that quotes, pipes and redirections mean what they do for the reader.
 * @param script The file that `smcut` stands for.
 */
export async function runCommand({ text, status }: Command, folder: string, script: string): Promise<void> {
  const lines = `smcut() { node "$0" "$@"; }\n${text}`;
  const finished = await attempt(['bash', '-o', 'pipefail', '-c', lines, script], folder);
  if (finished.status !== status)
    throw new Error(`exited with ${finished.status}, not ${status}\n${finished.stderr}`);
}
