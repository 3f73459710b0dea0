import { expect, test } from 'vitest';
import { figure, fixed, meansLike, rounded, signed, twoDecimals } from '../src/index.js';

test('numbers keep what matters, and no more', () => {
  expect([1234.567, -2, 0.00123, 1e-12].map(rounded)).toEqual(['1,234.57', '−2', '0.00123', '1e-12']);
  expect([12345.6, -0.001, -0.9].map(twoDecimals)).toEqual(['12,345.60', '0.00', '−0.90']);
  expect([signed(3), signed(-3), signed(0), signed(0.001, twoDecimals)]).toEqual(['+3', '−3', '0', '0.00']);
  expect([
    meansLike([2, 3])(2),
    meansLike([2.161, 2.163])(2.161),
    meansLike([2.1611, 2.1613])(2.1611),
  ]).toEqual(['2.00', '2.161', '2.1611']);
});

test.each([figure, fixed, rounded, twoDecimals])('a huge number is told by its exponent', (format) => {
  expect([1e21, 1.23456789e21, 2e17, 1e308].map((value) => format(value))).toEqual([
    '1e+21',
    '1.23457e+21',
    '2e+17',
    '1e+308',
  ]);
});

test('a whole number that is exact keeps all its digits', () => {
  expect([Number.MAX_SAFE_INTEGER, -1000, -0].map(figure)).toEqual(['9,007,199,254,740,991', '-1,000', '0']);
});
