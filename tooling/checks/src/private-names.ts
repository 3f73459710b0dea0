// Finds where one package's source uses a name that another has kept out of its promise.
import { sep } from 'node:path';
import ts from 'typescript';

const PRIVATE_TAGS = ['alpha', 'internal'];

const privateTagOf = (node: ts.Node): string | undefined =>
  ts.getJSDocTags(node).find(({ tagName }) => PRIVATE_TAGS.includes(tagName.text))?.tagName.text;

function forEachIdentifier(node: ts.Node, visit: (identifier: ts.Identifier) => void): void {
  if (ts.isIdentifier(node)) visit(node);
  else ts.forEachChild(node, (child) => forEachIdentifier(child, visit));
}

/** Where a name is declared, and each import and export that hands it on. */
function declarationsOf(checker: ts.TypeChecker, name: ts.Identifier): ts.Node[] {
  const { parent } = name;
  // In `const { a } = b`, the symbol of `a` is the new variable, and not the property.
  let symbol =
    ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === name
      ? checker.getTypeAtLocation(parent.parent).getProperty(name.text)
      : checker.getSymbolAtLocation(name);
  const found: ts.Node[] = [];
  while (symbol?.declarations?.length) {
    for (const node of symbol.declarations)
      found.push(node, ...(ts.isExportSpecifier(node) ? [node.parent.parent] : []));
    symbol = symbol.flags & ts.SymbolFlags.Alias ? checker.getImmediateAliasedSymbol(symbol) : undefined;
  }
  return found;
}

export interface Use {
  readonly file: string;
  readonly name: string;
  readonly tag: string;
}

/**
 * Each name once for each file. Imports, exports, members and what `import()` gives all count.
 * @param folders Those of the packages.
 */
export function privateUses(program: ts.Program, folders: readonly string[]): Use[] {
  const checker = program.getTypeChecker();
  const ownerOf = (node: ts.Node): string | undefined =>
    folders.find((folder) => node.getSourceFile().fileName.startsWith(folder + sep));
  return program
    .getSourceFiles()
    .filter(ownerOf)
    .flatMap((source) => {
      const tags = new Map<string, string>();
      const user = ownerOf(source);
      forEachIdentifier(source, (name) => {
        for (const declaration of declarationsOf(checker, name)) {
          const tag = privateTagOf(declaration);
          if (tag && (ownerOf(declaration) ?? user) !== user) tags.set(name.text, tag);
        }
      });
      return Array.from(tags, ([name, tag]) => ({ file: source.fileName, name, tag }));
    });
}
