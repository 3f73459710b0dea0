import { readProblem } from '@smcut/io';
import { solve } from '@smcut/jobs';
import { expect, test } from 'vitest';
import { jsonPieces } from '../src/json.js';

const AWKWARD = ['a"b', 'back\\slash', 'tab\there', 'Zoë', '😀', 'half \ud83d', 'line\u2028end', '</script>'];

test.each([0, 8, 10_000, 40_001])('the JSON of %d students is what JSON.stringify gives', async (count) => {
  const students = Array.from({ length: count }, (_, i) => ({
    id: AWKWARD[i] ?? `s${i}`,
    preferences: [AWKWARD[i % 3]],
  }));
  const schools = AWKWARD.slice(0, 3).map((id) => ({ id, capacity: 2 }));
  const bytes = new TextEncoder().encode(JSON.stringify({ students, schools }));
  const result = await solve((await readProblem({ files: [{ name: 'p.json', bytes }] })).problem);
  const pieces = Array.from(jsonPieces(result), (piece) => Buffer.from(piece));
  expect(String(Buffer.concat(pieces))).toBe(`${JSON.stringify(result)}\n`);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(1e6);
});
