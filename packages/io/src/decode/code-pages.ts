/** The names that people know encodings by, and the DOS code pages, which browsers lack. */
import { koreanDecoder } from './korean.js';

/** The upper half of each. */
const DOS: Readonly<Record<string, string>> = {
  cp437:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0',
  cp850:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0',
  cp852:
    'ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u00ad˝˛ˇ˘§÷¸°¨˙űŘř■\u00a0',
};

const BY_NUMBER: Readonly<Record<string, string>> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  1200: 'utf-16le',
  10000: 'macintosh',
  65001: 'utf-8',
};

const BY_NAME: Readonly<Record<string, string>> = {
  ansi: 'windows-1252',
  mac: 'macintosh',
  macroman: 'macintosh',
  maccyrillic: 'x-mac-cyrillic',
  utf8sig: 'utf-8',
  utf8bom: 'utf-8',
  utf16: 'utf-16le',
  utf16le: 'utf-16le',
  utf16be: 'utf-16be',
  latin9: 'iso-8859-15',
  eucjp: 'euc-jp',
  euckr: 'euc-kr',
  uhc: 'euc-kr',
  shiftjis: 'shift_jis',
  koi8r: 'koi8-r',
};

export interface Decoder {
  decode(bytes?: Uint8Array, options?: { stream: boolean }): string;
}

export function decoderFor(codePage: string, options?: { fatal: boolean; ignoreBOM: boolean }): Decoder {
  if (codePage.toLowerCase() === 'euc-kr') return koreanDecoder(options?.fatal ?? false);
  if (!Object.hasOwn(DOS, codePage)) return new TextDecoder(codePage, options);
  return {
    decode: (bytes = new Uint8Array()) =>
      Array.from(bytes, (byte) => DOS[codePage][byte - 128] ?? String.fromCharCode(byte)).join(''),
  };
}

/** The standard label for a name such as `cp1250`, `Latin-1` or `932`. Null if there is none. */
export function codePageOf(name: string): string | null {
  const bare = name.toLowerCase().replace(/[\s_-]/g, '');
  const number = /^(?:cp|codepage|windows|win|ms|ibm|dos|oem)?(\d+)$/.exec(bare)?.[1];
  if (`cp${number}` in DOS) return `cp${number}`;
  for (const label of [name, bare, BY_NAME[bare], BY_NUMBER[number ?? ''], `windows-${number}`]) {
    try {
      if (typeof label === 'string') return new TextDecoder(label).encoding;
    } catch {
      // The next spelling may be known.
    }
  }
  return null;
}
