// Runs the programs and commands of every Markdown file, and follows its links.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Program } from 'typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import { programOf, typeErrors } from '../src/compiler.js';
import { commandsOf, runCommand } from '../src/manual/commands.js';
import { type Block, brokenLinks, parsePage } from '../src/manual/page.js';
import { runProgram } from '../src/manual/programs.js';
import { scratchFolder, writeFiles } from '../src/shell.js';
import { cli, libraries, projectFiles, root } from '../src/workspace.js';

const files = projectFiles();
const pages = new Map(
  files
    .filter((path) => path.endsWith('.md') && !path.endsWith('.api.md'))
    .map((path) => [path, parsePage(readFileSync(join(root, path), 'utf8'))]),
);

const scratch = scratchFolder();
const isProgram = ({ language }: Block): boolean => language === 'ts' || language === 'typescript';
const isShell = ({ language }: Block): boolean => language === 'sh' || language === 'bash';
const programPath = (page: string, { line }: Block): string => join(scratch, page, `line-${line}.ts`);

function writeNamed(page: string, { file, code }: Block): void {
  if (file !== undefined) writeFiles(join(scratch, page), { [file]: code });
}

let compiled: Program;

beforeAll(() => {
  writeFiles(scratch, { 'package.json': '{ "type": "module" }' });
  mkdirSync(join(scratch, 'node_modules/@smcut'), { recursive: true });
  for (const { name, folder } of libraries) symlinkSync(folder, join(scratch, 'node_modules', name));
  const programs: string[] = [];
  for (const [page, { blocks }] of pages) {
    cpSync(join(cli.folder, 'examples'), join(scratch, page, 'examples'), { recursive: true });
    // A file may be shown after its first use. If it is shown twice, the second text applies from there on.
    for (const block of blocks.toReversed()) writeNamed(page, block);
    for (const block of blocks.filter(isProgram)) {
      writeFileSync(programPath(page, block), block.code);
      programs.push(programPath(page, block));
    }
  }
  compiled = programOf(programs, { skipLibCheck: true });
});

describe.each([...pages])('%s', (page, { blocks }) => {
  test('links', () => expect(brokenLinks(page, pages, files)).toEqual([]));

  const unwritten = [...blocks];
  const writeUpTo = (last: Block): void => {
    for (const block of unwritten.splice(0, unwritten.indexOf(last) + 1)) writeNamed(page, block);
  };

  for (const block of blocks) {
    if (isProgram(block))
      test(`line ${block.line}: program`, async () => {
        const path = programPath(page, block);
        expect(typeErrors(compiled, path)).toEqual([]);
        writeUpTo(block);
        await runProgram(block.code, path.replace(/ts$/, 'js'));
      });
    for (const command of isShell(block) ? commandsOf(block) : [])
      test(`line ${command.line}: ${command.text}`, async () => {
        writeUpTo(block);
        await runCommand(command, join(scratch, page), join(cli.folder, 'dist/smcut.js'));
      });
  }
});
