/** JSON and YAML text to plain values. */
import { limits } from '../limits.js';
import { causeOf, quote, type Reporter } from '../notes.js';
import { checkSize, type Decoding, lineAt, readText } from './text.js';

/** V8 gives either a position, or the token and the ten characters on each side of it. */
function faultPosition(text: string, message: string): number | undefined {
  const position = /position (\d+)/.exec(message);
  if (position) return Number(position[1]);
  const [, token, before, excerpt] =
    /^Unexpected token '(.)', (\.{3})?"(.*)"(?:\.{3})? is not/s.exec(message) ?? [];
  if (excerpt === undefined || !text.includes(excerpt)) return undefined;
  return text.indexOf(excerpt) + (before ? 10 : excerpt.indexOf(token));
}

function countOf(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

function keyCount(root: unknown): number {
  let count = 0;
  for (const stack = [root]; stack.length > 0;) {
    const value = stack.pop();
    if (typeof value !== 'object' || value === null) continue;
    if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++) if (typeof value[i] === 'object') stack.push(value[i]);
      continue;
    }
    for (const key in value) {
      const item: unknown = value[key as keyof object];
      if (typeof item === 'object') stack.push(item);
      count++;
    }
  }
  return count;
}

/** Parsing keeps the last of two equal keys in silence. Only text with more colons than keys can have any. */
export function repeatedKeyIn(text: string, value: unknown): { key: string; index: number } | undefined {
  if (countOf(text, ':') <= keyCount(value)) return undefined;
  const objects: Set<string>[] = [];
  for (const { 0: token, 1: string, 2: colon, index } of text.matchAll(
    /[{}]|("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?/g,
  )) {
    if (token === '{') objects.push(new Set());
    else if (token === '}') objects.pop();
    else if (colon) {
      const [keys, key] = [objects[objects.length - 1], JSON.parse(string) as string];
      if (keys.has(key)) return { key, index };
      keys.add(key);
    }
  }
  return undefined;
}

export async function parseJson(bytes: Uint8Array, decoding: Decoding, reporter: Reporter): Promise<unknown> {
  checkSize(bytes, limits.documentBytes, reporter);
  const text = await readText(bytes, decoding, reporter);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const cause = causeOf(error);
    const position = faultPosition(text, (error as Error).message);
    const hint =
      /^\s*[[{]/.test(text) && !/[\]}]$/.test(text.trimEnd()) ? '; the file seems to be cut off' : '';
    return reporter
      .at(position === undefined ? undefined : lineAt(text, position))
      .fail(`not valid JSON: ${cause}${hint}`);
  }
  const repeated = repeatedKeyIn(text, value);
  if (repeated)
    reporter
      .at(lineAt(text, repeated.index))
      .fail(`the key ${quote(repeated.key)} is given twice in one object`);
  return value;
}

export async function parseYaml(bytes: Uint8Array, decoding: Decoding, reporter: Reporter): Promise<unknown> {
  checkSize(bytes, limits.yamlBytes, reporter);
  const { placedYaml } = await import('./yaml.js');
  return placedYaml(await readText(bytes, decoding, reporter), reporter).value;
}
