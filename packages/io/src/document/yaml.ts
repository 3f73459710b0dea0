/** All that needs the YAML library, so that it is loaded only for YAML files. */
import { Document, isMap, parse, visit, YAMLError } from 'yaml';
import { limits } from '../limits.js';
import { causeOf, type Reporter } from '../notes.js';
import { lineAt } from '../text.js';

/** Scalars stay text, so that the ids 007, 1.10 and true come through as they are written. */
export function fromYaml(source: string, reporter: Reporter): unknown {
  const text = source.replace(/\r\n?/g, '\n').replace(/^( *(?:- )?\w+:)\u00a0/gm, '$1 ');
  try {
    return parse(text, {
      schema: 'failsafe',
      customTags: ['null'],
      merge: true,
      maxAliasCount: limits.yamlAliases,
      prettyErrors: false,
      logLevel: 'error',
    });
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
