// Windows' Korean code page adds to EUC-KR the syllables that it lacks, in Unicode's order. Node's decoder does not know them.

const [FIRST_SYLLABLE, LAST_SYLLABLE] = [0xac00, 0xd7a3];

/** By the two bytes of each. */
let characters: Map<number, string> | undefined;

function tabulate(): Map<number, string> {
  const table = new Map<number, string>();
  const decoder = new TextDecoder('euc-kr');
  for (let lead = 0xa1; lead < 0xff; lead++)
    for (let trail = 0xa1; trail < 0xff; trail++) {
      const character = decoder.decode(Uint8Array.of(lead, trail));
      if (!character.includes('\ufffd')) table.set(256 * lead + trail, character);
    }
  const known = new Set(table.values());
  let code = FIRST_SYLLABLE;
  for (let lead = 0x81; code <= LAST_SYLLABLE; lead++)
    for (let trail = 0x41; trail < (lead < 0xa1 ? 0xff : 0xa1); trail++) {
      if (trail <= 0x80 && !/[a-z]/i.test(String.fromCharCode(trail))) continue;
      while (known.has(String.fromCharCode(code))) code++;
      if (code <= LAST_SYLLABLE) table.set(256 * lead + trail, String.fromCharCode(code++));
    }
  return table.set(0xa2e6, '€').set(0xa2e7, '®');
}

export function koreanDecoder(isFatal: boolean): {
  decode(bytes?: Uint8Array, options?: { stream: boolean }): string;
} {
  const table = (characters ??= tabulate());
  let lead = 0;
  const fault = (): string => {
    if (isFatal) throw new TypeError('not Korean text');
    return '\ufffd';
  };
  return {
    decode(bytes = new Uint8Array(), options) {
      let text = '';
      for (const byte of bytes) {
        if (lead !== 0) text += table.get(256 * lead + byte) ?? fault();
        else if (byte < 0x80) text += String.fromCharCode(byte);
        lead = lead === 0 && byte >= 0x80 ? byte : 0;
      }
      return lead === 0 || options?.stream ? text : text + fault();
    },
  };
}

/** Of Korean text, the bytes of the syllables that EUC-KR has too. */
export function commonSyllables(bytes: Uint8Array): Uint8Array {
  const kept: number[] = [];
  for (let at = 0; at < bytes.length; at += bytes[at] < 0x80 ? 1 : 2)
    if (bytes[at] >= 0xb0 && bytes[at] <= 0xc8 && bytes[at + 1] >= 0xa1) kept.push(bytes[at], bytes[at + 1]);
  return Uint8Array.from(kept);
}
