// Ask three questions of one market: what are the chances, where should a seat go, and how many offers are safe?
import { Market } from '@smcut/lattice';
import { chances, expand, overbook } from '@smcut/planning';

const market = Market.from({
  students: {
    ana: ['north', 'south'],
    ben: ['north', 'south'],
    cy: ['north'],
    dee: ['north'],
    eli: ['south'],
  },
  schools: [{ id: 'north', capacity: 2 }, { id: 'south' }],
});

const odds = await chances(market, { draws: 2000, seed: 1 });
for (const [school, chance] of Object.entries(odds.of('ana')))
  console.log(`ana gets ${school} in ${Math.round(100 * chance)}% of lotteries`);

const { added, before, value } = await expand(market, { extra: 1 });
console.log(
  `a seat at ${market.schoolIds[added.indexOf(1)]} takes the sum of ranks from ${before.value} to ${value}`,
);

const { offers } = await overbook(market, { declineRate: 0.5, risk: 0.2 });
market.schoolIds.forEach((school, index) => console.log(`offers at ${school}: ${offers[index]}`));
