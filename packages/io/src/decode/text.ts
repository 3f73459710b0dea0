/** Bytes to text. A byte-order mark decides; then valid UTF-8; then the option; then a guess, with a warning. */
import { decoderFor } from './code-pages.js';
import { commonSyllables } from './korean.js';
import { mebibytes } from '../limits.js';
import { quote, type Reporter } from '../notes.js';

/** Small enough that a chunk, and the rows cut from it, die in the young generation. */
const CHUNK_BYTES = 1 << 16;
/** The first is short, as each look at a table's head parses it whole. */
const FIRST_CHUNK_BYTES = 1 << 14;
const LINE_FEED = 10;

export interface Decoding {
  /** For files that are not Unicode. A guess is stored here, so that ids agree between files. */
  codePage?: string;
  guessed?: boolean;
}

/** Decodes piece by piece, so that no string is near the engine's length limit. */
function* decode(bytes: Uint8Array, encoding: string): Generator<string> {
  const decoder = decoderFor(encoding, { fatal: true, ignoreBOM: true });
  // UTF-8 is cut between characters, as streaming is far slower. Code pages need it to be read right.
  const stream = encoding !== 'utf-8';
  for (let from = 0, to: number; from < bytes.length; from = to) {
    const size = from === 0 ? FIRST_CHUNK_BYTES : CHUNK_BYTES;
    to = from + size;
    if (!stream) while (to < from + size + 3 && (bytes[to] & 0xc0) === 0x80) to++;
    yield decoder.decode(bytes.subarray(from, to), { stream });
  }
  yield decoder.decode();
}

export function isValid(bytes: Uint8Array, encoding: string): boolean {
  try {
    for (const chunks = decode(bytes, encoding); !chunks.next().done;);
    return true;
  } catch {
    return false;
  }
}

function utf16Order(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}

/** The first few hundred lines that are not plain ASCII. */
function foreignLines(bytes: Uint8Array): Uint8Array[] {
  const lines: Uint8Array[] = [];
  for (let at = 0, start = 0; at < bytes.length && lines.length < 300; at++) {
    if (bytes[at] === LINE_FEED) start = at + 1;
    if (bytes[at] < 0x80) continue;
    const line = bytes.subarray(Math.max(start, at - 100), at + 300);
    const end = line.indexOf(LINE_FEED);
    lines.push(end < 0 ? line : line.subarray(0, end));
    at = bytes.indexOf(LINE_FEED, at) - 1;
    if (at < 0) break;
  }
  return lines;
}

async function guessCodePage(bytes: Uint8Array, lines: Uint8Array[]): Promise<string> {
  const sample = Uint8Array.from(lines.flatMap((line) => [...line, LINE_FEED]));
  // Accents stand alone among ASCII letters, where other scripts make runs. On a list of names,
  // statistics cannot tell the Latin code pages apart, so the commonest one stands for them all.
  const high = sample.filter((byte) => byte >= 0x80).length;
  const inRuns = sample.filter((byte, i) => byte >= 0x80 && (sample[i - 1] >= 0x80 || sample[i + 1] >= 0x80));
  if (3 * inRuns.length < 2 * high || inRuns.length < 4) return 'windows-1252';
  const { default: chardet } = await import('chardet');
  const words = sample.filter((byte, i) => byte >= 0x80 || byte === 32 || sample[i - 1] >= 0x80);
  // The detector rules out Korean at the first of Windows' rarer syllables.
  const common = isValid(sample, 'euc-kr') ? commonSyllables(sample) : new Uint8Array();
  if (common.length > 0.6 * high && common.length < high && chardet.detect(common) === 'EUC-KR')
    return 'euc-kr';
  const match = chardet.analyse(words).find(({ name }) => !name.startsWith('UTF') && isValid(bytes, name));
  return match?.name ?? 'windows-1252';
}

function failAtStrayByte(bytes: Uint8Array, reporter: Reporter): never {
  let line = 1;
  for (let from = 0; from < bytes.length; line++) {
    const to = bytes.indexOf(LINE_FEED, from) + 1 || bytes.length;
    const text = bytes.subarray(from, to);
    if (text.some((byte) => byte >= 0x80) && !isValid(text, 'utf-8')) break;
    from = to;
  }
  return reporter
    .at(`line ${line}`)
    .fail('this line is not UTF-8, though others are; retype it, or name the encoding with `encoding`');
}

async function detectEncoding(bytes: Uint8Array, decoding: Decoding, reporter: Reporter): Promise<string> {
  const utf16 = utf16Order(bytes);
  if (utf16) return isValid(bytes, utf16) ? utf16 : reporter.fail('the UTF-16 text is damaged or cut off');
  if (isValid(bytes, 'utf-8')) return 'utf-8';
  if (bytes[0] === 0xef && bytes[1] === 0xbb) failAtStrayByte(bytes, reporter);
  if (decoding.codePage !== undefined && !decoding.guessed) {
    if (isValid(bytes, decoding.codePage)) return decoding.codePage;
    reporter.fail(`this is not ${decoding.codePage} text; check \`encoding\``);
  }
  const lines = foreignLines(bytes);
  // Now and then a line in a double-byte code page is valid UTF-8 by chance.
  if (4 * lines.filter((line) => isValid(line, 'utf-8')).length >= lines.length)
    failAtStrayByte(bytes, reporter);
  if (!decoding.codePage || !isValid(bytes, decoding.codePage)) {
    decoding.codePage = await guessCodePage(bytes, lines);
    decoding.guessed = true;
  }
  const example = decoderFor(decoding.codePage).decode(lines[0], { stream: true }).trim();
  reporter.warn(
    `not UTF-8, so read as ${decoding.codePage}; if ${quote(example)} looks wrong, use \`encoding\``,
  );
  return decoding.codePage;
}

export type Text = Iterable<string> & { readonly encoding: string };

/** Text that can be gone through many times, in chunks, without a byte-order mark and with `\n` line ends. */
export async function openText(bytes: Uint8Array, decoding: Decoding, reporter: Reporter): Promise<Text> {
  const encoding = await detectEncoding(bytes, decoding, reporter);
  return textOf(() => decode(bytes, encoding), encoding);
}

/** The same for a file that is known to be UTF-8, and is loaded only by those who read past its first lines. */
export function openLazily(head: Uint8Array, load: () => Uint8Array): Text {
  return textOf(function* () {
    yield* decode(head, 'utf-8');
    yield* decode(load().subarray(head.length), 'utf-8');
  }, 'utf-8');
}

function textOf(chunks: () => Iterable<string>, encoding: string): Text {
  return {
    encoding,
    *[Symbol.iterator]() {
      let skip = '\ufeff';
      for (const chunk of chunks()) {
        const text = chunk[0] === skip ? chunk.slice(1) : chunk;
        skip = chunk.endsWith('\r') ? '\n' : '';
        yield text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
      }
    },
  };
}

/** Refuses a file over its limit. */
export function checkSize(bytes: Uint8Array, most: number, reporter: Reporter): void {
  if (bytes.length <= most) return;
  reporter.fail(
    `the file has ${mebibytes(bytes.length)}, and the limit for its format is ${mebibytes(most)}`,
  );
}

/** A whole file as one string, without the code fence that it may have been copied with. */
export async function readText(bytes: Uint8Array, decoding: Decoding, reporter: Reporter): Promise<string> {
  let text: string | undefined;
  try {
    if (!utf16Order(bytes)) text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Not UTF-8: detection takes over.
  }
  text ??= [...(await openText(bytes, decoding, reporter))].join('');
  if (!/\S/.test(text)) reporter.fail('the file is empty');
  return text.startsWith('```') ? text.replace(/^```\w*/gm, '') : text;
}

/** The place of a character, for a message. */
export function lineAt(text: string, position: number): string {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', at + 1)) line++;
  return `line ${line}`;
}
