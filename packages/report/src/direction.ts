// Keeps one name's direction of writing from reordering the text around it.

const [ISOLATE, END] = ['\u2068', '\u2069'];
const LETTER = '[\\u0590-\\u061b\\u061d-\\u08ff\\ufb1d-\\ufdff\\ufe70-\\ufefc]';
const MARK = '[\\u061c\\u200e\\u200f\\u202a-\\u202e\\u2066-\\u2069]';
/** A mark, or right-to-left words with what stands between the words of one name. */
const DIRECTED = new RegExp(`(${MARK})|${LETTER}(?:[ \\d.'\\u200c-\\u200d-]*${LETTER})*`, 'g');

/** The same characters, with each direction mark and each right-to-left name in an isolate of its own. */
export function isolated(text: string): string {
  return text.replace(DIRECTED, (run, mark?: string) => {
    if (mark === undefined) return run === text ? run : ISOLATE + run + END;
    if (mark === END) return ISOLATE + END;
    // A mark that opens an isolate needs an end of its own.
    return ISOLATE + mark + (mark >= '\u2066' ? END : '') + END;
  });
}
