/** JSON and YAML text to plain values. */
import { limits } from '../limits.js';
import { causeOf, type Reporter } from '../notes.js';
import { checkSize, type Decoding, lineAt, readText } from '../text.js';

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
  const { fromYaml } = await import('./yaml.js');
  return fromYaml(await readText(bytes, decoding, reporter), reporter);
}
