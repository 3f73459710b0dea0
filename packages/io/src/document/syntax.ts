/** JSON and YAML text to plain values. */
import { limits } from '../limits.js';
import { causeOf, type Reporter } from '../notes.js';
import { checkSize, type Decoding, readText } from '../text.js';

function lineAt(text: string, position: number): string {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', at + 1)) line++;
  return `line ${line}`;
}

export async function parseJson(bytes: Uint8Array, decoding: Decoding, reporter: Reporter): Promise<unknown> {
  checkSize(bytes, limits.documentBytes, reporter);
  const text = await readText(bytes, decoding, reporter);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = causeOf(error);
    const position = /position (\d+)/.exec(cause);
    const hint =
      /^\s*[[{]/.test(text) && !/[\]}]$/.test(text.trimEnd()) ? '; the file seems to be cut off' : '';
    return reporter
      .at(position ? lineAt(text, Number(position[1])) : undefined)
      .fail(`not valid JSON: ${cause}${hint}`);
  }
}

export async function parseYaml(bytes: Uint8Array, decoding: Decoding, reporter: Reporter): Promise<unknown> {
  checkSize(bytes, limits.yamlBytes, reporter);
  const text = (await readText(bytes, decoding, reporter)).replace(/\r\n?/g, '\n').replace(/:\u00a0/g, ': ');
  const { parse, YAMLError } = await import('yaml');
  try {
    // Scalars stay text, so that the ids 007, 1.10 and true come through as they are written.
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
