import { Market, type Matching, Sublattice } from '@smcut/lattice';
import { dice, irvingLeather, range, richMarket, unionOf } from '@smcut/testkit';
import { expect, test } from 'vitest';
import { checkCertificate, checkRepresentability, tryExpansion } from '../src/index.js';

test.each(range(40))('with enough samples, a trial agrees with the full check: market %i', (seed) => {
  const die = dice(seed);
  const market = Market.from(
    seed % 2 ? richMarket(seed) : unionOf(...[2, 4, 2].map((size, part) => irvingLeather(size, `p${part}`))),
  );
  const { studentOptimal } = Sublattice.of(market);
  const watched = die.shuffled([...market.studentIds]).slice(0, die.between(2, 5));
  const sign = die.pick([-1, -1, 1]);
  const objective = (matching: Matching): number =>
    watched.reduce((product, id) => product * (matching.rankOf(id) - studentOptimal.rankOf(id)), sign);
  const trial = tryExpansion(market, objective, { samples: 300, seed });
  const valid = 'certificate' in trial && checkCertificate(market, { objective }, trial.certificate).valid;
  expect(valid).toBe(checkRepresentability(market, { objective }).verdict === 'not-representable');
});

test('a fault of the third order is found among 2^30 matchings, and cut down to three steps', () => {
  const market = Market.from(unionOf(...range(30).map((part) => irvingLeather(2, `p${part}`))));
  const objective = (matching: Matching): number =>
    -Number([0, 20, 40].every((student) => matching.rankOf(student) === 2));
  expect(tryExpansion(market, objective)).toMatchObject({
    certificate: { violated: 'expansion', steps: { length: 3 } },
  });
});
