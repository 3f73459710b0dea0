// A program in the manual makes claims: `console.log(x); // → text`. The comment may also stand below the
// call, and more such comments below it stand for more lines, as when the call is in a loop.
import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import ts from 'typescript';
import { run } from '../shell.js';

const CLAIM = /\/\/ →(.*)/g;
const CLAIMS_AFTER_CALL = /^[;)}\s]*(?:\/\/ →.*\s*)+/;
const SEPARATOR = '\n--claims--\n';

/** Goes before the program. It collects what the claimed calls print, and reports it at the end. */
const RECORDER =
  "import { format as $format } from 'node:util'; const $printed = {};" +
  'const $claim = (id) => (...values) => void ($printed[id] ??= []).push($format(...values));' +
  `process.on('exit', () => console.log(${JSON.stringify(SEPARATOR)} + JSON.stringify($printed)));`;

interface Claim {
  /** Where the call's `console.log` starts. */
  readonly start: number;
  readonly lines: string[];
}

function claimsOf(code: string): Claim[] {
  const file = ts.createSourceFile('program.ts', code, ts.ScriptTarget.Latest, true);
  const claims: Claim[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) && node.expression.getText() === 'console.log') {
      const comments = CLAIMS_AFTER_CALL.exec(code.slice(node.end))?.[0];
      if (comments)
        claims.push({
          start: node.getStart(),
          lines: Array.from(comments.matchAll(CLAIM), (match) => match[1]),
        });
    }
    node.forEachChild(visit);
  };
  visit(file);
  if (claims.flatMap(({ lines }) => lines).length !== (code.match(CLAIM)?.length ?? 0))
    throw new Error('a "// →" comment does not follow a console.log call, so it cannot be checked');
  return claims;
}

/** Node wraps long values over several lines, so all spacing counts as one space. */
const flatten = (lines: readonly string[]): string => lines.join(' ').replace(/\s+/g, ' ').trim();

/**
 * Runs a TypeScript program, and fails if it does or if a claim is untrue.
 * @param path Where to write it as JavaScript. It runs in that folder.
 */
export async function runProgram(code: string, path: string): Promise<void> {
  const claims = claimsOf(code);
  const recorded = claims.reduceRight(
    (text, { start }) => `${text.slice(0, start)}$claim(${start})${text.slice(start + 'console.log'.length)}`,
    code,
  );
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  writeFileSync(path, RECORDER + ts.transpile(recorded, compilerOptions));
  const output = await run(['node', path], dirname(path));
  const printed: Record<number, string[] | undefined> = JSON.parse(output.split(SEPARATOR)[1]);
  const untrue = claims.flatMap(({ start, lines }) => {
    const actual = printed[start] ? flatten(printed[start]) : '(the call never ran)';
    return actual === flatten(lines) ? [] : `claims: ${flatten(lines)}\nprints: ${actual}`;
  });
  if (untrue.length > 0) throw new Error(untrue.join('\n\n'));
}
