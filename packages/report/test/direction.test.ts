import { expect, test } from 'vitest';
import { renderReport } from '../src/html/index.js';
import { isolated } from '../src/index.js';

/** What stands outside every isolate, or null if they do not pair up. */
function outside(text: string): string | null {
  let [depth, rest] = [0, ''];
  for (const character of text) {
    if ('\u2066\u2067\u2068'.includes(character)) depth++;
    else if (character === '\u2069' && --depth < 0) return null;
    else if (character !== '\u2069' && depth === 0) rest += character;
  }
  return depth === 0 ? rest : null;
}

test.each([...'\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069'])(
  'direction mark %# reaches nothing around it',
  (mark) => {
    const text = isolated(`a${mark}na: north → south`);
    expect(text).toContain(mark);
    expect(outside(text)).toBe('ana: north → south');
  },
);

test('an arrow between right-to-left names keeps its sense', () => {
  expect(isolated('בית ספר → مدرسة')).toBe('\u2068בית ספר\u2069 → \u2068مدرسة\u2069');
  expect(isolated('שרה')).toBe('שרה');
});

test('a report isolates the marks in its text', () => {
  const page = renderReport({ headline: 'a\u202eb', facts: [], blocks: [] });
  expect(page).toContain('a\u2068\u202e\u2069b');
  expect(page).not.toContain('a\u202eb');
});
