/** JSON and YAML text to plain values. */
import { limits } from '../limits.js';
import { causeOf, type Reporter } from '../notes.js';
import { checkSize, type Decoding, lineAt, readText } from '../text.js';

/** V8 gives either a position, or the token and the ten characters on each side of it. */
function faultPosition(text: string, message: string): number | undefined {
  const position = /position (\d+)/.exec(message);
  if (position) return Number(position[1]);
  const [, token, before, excerpt] =
    /^Unexpected token '(.)', (\.{3})?"(.*)"(?:\.{3})? is not/s.exec(message) ?? [];
  if (excerpt === undefined || !text.includes(excerpt)) return undefined;
  return text.indexOf(excerpt) + (before ? 10 : excerpt.indexOf(token));
}

export async function parseJson(bytes: Uint8Array, decoding: Decoding, reporter: Reporter): Promise<unknown> {
  checkSize(bytes, limits.documentBytes, reporter);
  const text = await readText(bytes, decoding, reporter);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = causeOf(error);
    const position = faultPosition(text, (error as Error).message);
    const hint =
      /^\s*[[{]/.test(text) && !/[\]}]$/.test(text.trimEnd()) ? '; the file seems to be cut off' : '';
    return reporter
      .at(position === undefined ? undefined : lineAt(text, position))
      .fail(`not valid JSON: ${cause}${hint}`);
  }
}

export async function parseYaml(bytes: Uint8Array, decoding: Decoding, reporter: Reporter): Promise<unknown> {
  checkSize(bytes, limits.yamlBytes, reporter);
  const { fromYaml } = await import('./yaml.js');
  return fromYaml(await readText(bytes, decoding, reporter), reporter);
}
