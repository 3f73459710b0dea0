/** All that needs the YAML library, so that it is loaded only for YAML files. */
import { Document, isMap, isNode, isScalar, parseDocument, visit, YAMLError } from 'yaml';
import { limits } from '../limits.js';
import { causeOf, quote, type Reporter } from '../notes.js';
import { lineAt } from './text.js';

function refuseRepeatedKeys(document: Document): void {
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) continue;
        const at = key.range?.[0] ?? 0;
        if (seen.has(key.value))
          throw new YAMLError(
            'YAMLParseError',
            [at, at],
            'DUPLICATE_KEY',
            `Map keys must be unique, and ${quote(String(key.value))} is given twice`,
          );
        seen.add(key.value);
      }
    },
  });
}

function offsetOf(document: Document, path: readonly (string | number)[]): number {
  for (let depth = path.length; depth > 0; depth--) {
    const parent = document.getIn(path.slice(0, depth - 1), true);
    const node = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && key.value === path[depth - 1])?.key
      : document.getIn(path.slice(0, depth), true);
    if (isNode(node) && node.range) return node.range[0];
  }
  return 0;
}

/** Scalars stay text, so that the ids 007, 1.10 and true come through as they are written. */
export function placedYaml(
  source: string,
  reporter: Reporter,
): { value: unknown; placeOf(path: readonly (string | number)[]): string | undefined } {
  const text = source.replace(/\r\n?/g, '\n').replace(/^( *(?:- )?\w+:)\u00a0/gm, '$1 ');
  try {
    // The library's own check of keys takes quadratic time.
    const document = parseDocument(text, {
      schema: 'failsafe',
      customTags: ['null'],
      merge: true,
      uniqueKeys: false,
      prettyErrors: false,
      logLevel: 'error',
    });
    if (document.errors.length > 0) throw document.errors[0];
    refuseRepeatedKeys(document);
    return {
      value: document.toJS({ maxAliasCount: limits.yamlAliases }),
      placeOf: (path) => lineAt(text, offsetOf(document, path)),
    };
  } catch (error) {
    const place = error instanceof YAMLError ? lineAt(text, error.pos[0]) : undefined;
    return reporter.at(place).fail(`not valid YAML: ${causeOf(error)}`);
  }
}

/** What the library lets pass: two keys, two line breaks, and signs that older readers end a list's item at. */
const SPECIAL_IN_1_1 = /^(=|<<)$|[\u2028\u2029:?]/;

/** YAML with each list of ids on one line. Text is quoted where YAML 1.1 or 1.2 would see something else. */
export function toYaml(value: unknown): string {
  const document = new Document(value, { aliasDuplicateObjects: false, compat: 'yaml-1.1' });
  visit(document, {
    Scalar: (_, scalar) => {
      if (typeof scalar.value === 'string' && SPECIAL_IN_1_1.test(scalar.value)) scalar.type = 'QUOTE_DOUBLE';
    },
    Seq: (key, list, path) => {
      const isSection = path.length <= 3 && typeof key !== 'number';
      list.flow = !isSection && !list.items.some(isMap);
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
