import { expect, test } from 'vitest';
import { closureFrom, minimumClosure, minimumCut, networkFrom } from '../src/index.js';

test('nodes may have names', () => {
  const arcs = [
    ['well', 'pump', 5],
    ['pump', 'town', 3],
    ['well', 'town', 1],
  ] as const;
  expect(minimumCut(networkFrom(arcs, { source: 'well', sink: 'town' }))).toMatchObject({
    value: 4,
    sourceNames: ['well', 'pump'],
  });
  expect(() => networkFrom(arcs, { source: 'wel', sink: 'town' })).toThrow(/"wel"/);
});

test('in a closure, the first of a pair needs the second', () => {
  const weights = { mine: -9, road: 4, spa: 1 };
  expect(minimumClosure(closureFrom(weights, [['mine', 'road']]))).toMatchObject({
    value: -5,
    chosenNames: ['mine', 'road'],
  });
  expect(() => closureFrom(weights, [['mine', 'rode']])).toThrow(/"rode"/);
});

test('a node with a huge number is refused, and not given its memory', () =>
  expect(() => minimumCut(networkFrom([[0, 3e8, 1]], { source: 0, sink: 3e8 }))).toThrow(
    /number them from 0/,
  ));
