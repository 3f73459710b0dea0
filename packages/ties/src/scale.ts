import type { Formula } from './goals.js';

/** Solvers are accurate for whole coefficients up to this, and otherwise to about one part in it. */
const ACCURATE = 2 ** 20;

/** What a formula is multiplied by to keep its amounts whole and within `most`, and the differences that may then be missed. */
export function scaleOf(formula: Formula, most = ACCURATE): { scale: number; tolerance: number } {
  const amounts = formula.flatMap(({ weight, of }) =>
    of.flatMap((sum) => sum.map(([, coefficient]) => Math.abs(weight * coefficient))),
  );
  const largest = amounts.reduce((top, amount) => Math.max(top, amount), 0);
  for (let scale = 1; scale * largest <= most && scale <= 1e15; scale *= 10)
    if (amounts.every((amount) => Math.round(amount * scale) / scale === amount))
      return { scale, tolerance: 0 };
  return { scale: most / largest, tolerance: largest / most };
}
