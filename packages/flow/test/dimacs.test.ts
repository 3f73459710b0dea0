import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDimacs, minimumCut, NetworkError, networkFrom, parseDimacs } from '../src/index.js';

const text = 'c a comment\np max 3 3\nn 1 s\nn 3 t\na 1 2 inf\na 2 3 2.5\na 1 3 1e-7\n';

test('reads what it writes', () => {
  expect(formatDimacs(parseDimacs(text), { comment: 'a comment' })).toBe(text);
  const network = networkFrom([[0, 1, Infinity]], { source: 0, sink: 1 });
  expect(formatDimacs(network, { infinity: 99 })).toContain('a 1 2 99');
});

test('accepts a byte-order mark, padding and any line ending', () => {
  for (const ending of ['\r', '\r\n', ' \n\n']) {
    expect(parseDimacs('\uFEFF' + text.replaceAll(' ', ' \t').replaceAll('\n', ending))).toEqual(
      parseDimacs(text),
    );
  }
});

test.each([
  ['a 1 2 inf', 'a 1 4 1', /line 5: the node "4"/],
  ['2.5', '-2', /line 6: the capacity "-2"/],
  ['max 3 3', 'max 3 4', /declares 4 arcs, but there are 3/],
  ['max 3 3', 'max 9999999999 3', /line 2: the number of nodes/],
  ['n 3 t', 'n 1 t', /line 4: .*same node/],
  ['n 3 t', '', /no sink/],
])('names the fault when %j becomes %j', (good, bad, message) => {
  expect(() => parseDimacs(text.replace(good, bad))).toThrow(message);
});

test('mangled input gives a result or our own error', () => {
  fc.assert(
    fc.property(fc.nat(text.length), fc.nat(6), fc.string({ maxLength: 3 }), (at, length, patch) => {
      try {
        return minimumCut(parseDimacs(text.slice(0, at) + patch + text.slice(at + length))).value >= 0;
      } catch (error) {
        return error instanceof NetworkError;
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('plain arcs and padded ones read alike, and a fault is on its own line', () => {
  const arcs = [
    'a 1 2 inf',
    'a 2 3 123456789012345',
    'a 2 3 1234567890123456',
    'a 1 3 0.5',
    'a 1 3 infinity',
  ];
  const textOf = (lines, end) => ['p max 3 5', 'n 1 s', 'n 3 t', ...lines].join(end);
  const padded = parseDimacs(
    textOf(
      arcs.map((line) => ` ${line}`),
      '\n',
    ),
  );
  for (const end of ['\n', '\r\n', '\r']) expect(parseDimacs(textOf(arcs, end))).toEqual(padded);
  expect(() => parseDimacs(textOf(arcs.with(2, 'a 2 4 1'), '\n'))).toThrow('line 6: the node "4"');
});
