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

/** YAML with each list of ids on one line. */
export function toYaml(value: unknown): string {
  const document = new Document(value, { aliasDuplicateObjects: false });
  visit(document, {
    Seq: (key, list, path) => {
      const isSection = path.length <= 3 && typeof key !== 'number';
      list.flow = !isSection && !list.items.some(isMap);
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
