// Lemma 5: sums and non-negative multiples of representable terms are representable.
import { ModelError } from '../errors.js';
import type { Term } from '../builder.js';

function requireTerm(term: Term): void {
  if (typeof term?.addTo === 'function') return;
  throw new ModelError(
    `"${term?.name}" is not a term, so it cannot be added or multiplied; list it as an objective of its own`,
  );
}

/** The sum of terms. */
export function sum(terms: readonly Term[]): Term {
  terms.forEach(requireTerm);
  const total: Term = {
    name:
      terms.length > 0 && terms.length <= 3
        ? terms.map(({ name }) => name).join(' + ')
        : `sum of ${terms.length} terms`,
    evaluate: (matching) => terms.reduce((value, term) => value + term.evaluate(matching), 0),
    addTo: (graph) => terms.forEach((term) => graph.add(term)),
  };
  if (!terms.every((term) => term.pairCost)) return total;
  return {
    ...total,
    pairCost(market) {
      const costs = terms.flatMap((term) => term.pairCost?.(market) ?? []);
      return (student, entry) => costs.reduce((value, cost) => value + cost(student, entry), 0);
    },
  };
}

/**
 * A multiple of a term. A negative multiple of a linear term is linear. That of any other representable
 * term is not representable, and `minimize` refuses it with a certificate.
 */
export function times(factor: number, term: Term): Term {
  requireTerm(term);
  if (!Number.isFinite(factor)) throw new ModelError(`a factor must be a finite number, not ${factor}`);
  const pairCost = term.pairCost?.bind(term);
  return {
    name: `${factor} × (${term.name})`,
    evaluate: (matching) => factor * term.evaluate(matching),
    addTo: (graph) => graph.add(term, factor),
    pairCost:
      pairCost &&
      ((market) => {
        const cost = pairCost(market);
        return (student, entry) => factor * cost(student, entry);
      }),
  };
}
