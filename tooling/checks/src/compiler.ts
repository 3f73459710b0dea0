import { join } from 'node:path';
import ts from 'typescript';
import { root } from './workspace.js';

/** What a careful user of Node would set. It knows nothing of the workspace's export condition. */
const STRICT: ts.CompilerOptions = {
  strict: true,
  noUncheckedIndexedAccess: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts'],
  types: ['node'],
  typeRoots: [join(root, 'node_modules/@types')],
};

/** Compiles programs as a user would. */
export const programOf = (files: readonly string[], options: ts.CompilerOptions = {}): ts.Program =>
  ts.createProgram(files, { ...STRICT, ...options });

/** The type errors of one file, or of the whole program, each as `file:line: message`. */
export function typeErrors(program: ts.Program, path?: string): string[] {
  const diagnostics = ts.getPreEmitDiagnostics(
    program,
    path === undefined ? path : program.getSourceFile(path),
  );
  return diagnostics.map(({ file, start = 0, messageText }) => {
    const place = file ? `${file.fileName}:${file.getLineAndCharacterOfPosition(start).line + 1}: ` : '';
    return place + ts.flattenDiagnosticMessageText(messageText, '\n');
  });
}

/** The exports of a declaration file that must also exist at run time. */
export function declaredValues(program: ts.Program, path: string): { name: string; isAlpha: boolean }[] {
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(path);
  const module = file && checker.getSymbolAtLocation(file);
  if (!module) throw new Error(`${path} is not a module`);
  return checker.getPropertiesOfType(checker.getTypeOfSymbol(module)).map((symbol) => {
    const declared = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return { name: symbol.name, isAlpha: declared.getJsDocTags().some(({ name }) => name === 'alpha') };
  });
}
