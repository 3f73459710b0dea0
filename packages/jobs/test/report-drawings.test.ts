import { Market, type Matching, Sublattice } from '@smcut/lattice';
import { CutDigraph, egalitarian, expand } from '@smcut/representability';
import { allStableMatchings, richMarket, type Seating } from '@smcut/testkit';
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { generate, lattice } from '../src/index.js';
import { drawDigraph, drawOrder, type Markup } from '../src/report.js';
import { problemOf, seeds } from './cases.js';

const select = ({ markup }: Markup, selector: string) => [
  ...parseHTML(`<div>${markup}</div>`).document.querySelectorAll(selector),
];

const texts = (markup: Markup, selector: string) =>
  select(markup, selector).map((node) => node.textContent.trim());

const numbersIn = (text: string | null) => (text?.match(/-?[\d.]+/g) ?? []).map(Number);

describe.each(seeds)('market %i', async (seed) => {
  const spec = richMarket(seed);
  const problem = await problemOf(spec);
  const all = Sublattice.of(Market.fromLists(problem.lists));

  test('the lattice has a node for each stable matching and an arc for each cover, and no nodes overlap', () => {
    const seatings = allStableMatchings(spec);
    const place = (seating: Seating, { id, preferences }: (typeof spec.students)[number]) =>
      preferences.flat().indexOf(seating.get(id) ?? '');
    const isAbove = (a: Seating, b: Seating) =>
      a !== b && spec.students.every((student) => place(a, student) <= place(b, student));
    const arcs = seatings.flatMap((a) =>
      seatings.filter((b) => isAbove(a, b) && !seatings.some((c) => isAbove(a, c) && isAbove(c, b))),
    );
    const drawn = drawOrder(lattice(problem, { poset: true }));
    const boxes = select(drawn, '[aria-label="Stable matchings"] .node').map((node) => [
      ...numbersIn(node.getAttribute('transform')),
      Number(node.querySelector('rect').getAttribute('width')),
    ]);
    expect(boxes).toHaveLength(seatings.length);
    expect(select(drawn, '[aria-label="Stable matchings"] .edge')).toHaveLength(arcs.length);
    for (const [i, [x, y, width]] of boxes.entries())
      for (const other of boxes.slice(i + 1))
        expect(y !== other[1] || 2 * Math.abs(x - other[0]) > width + other[2]).toBe(true);
  });

  test('the arcs marked as cut add up to the cost, in every matching', () => {
    // A convex function of a difference of ranks, which gives arcs between rotations.
    const cost = (matching: Matching) =>
      egalitarian().evaluate(matching) +
      (matching.rankOf(0) - matching.rankOf(spec.students.length - 1)) ** 2;
    const digraph = CutDigraph.of(expand(all, cost));
    const least = Math.min(...Array.from(all, cost));
    for (const matching of all) {
      const eliminated = [...(all.closedSetOf(matching) ?? [])].flatMap((mark, index) =>
        mark ? index + 1 : [],
      );
      const drawn = drawDigraph(digraph, eliminated);
      expect(texts(drawn, '.edge.severed text').reduce((sum, label) => sum + Number(label), 0)).toBe(
        cost(matching) + digraph.constant,
      );
      expect(texts(drawn, 'strong')).toEqual([String(cost(matching))]);
      expect(texts(drawn, 'p')[0].includes('is a minimum cut')).toBe(cost(matching) === least);
    }
    expect(texts(drawDigraph(digraph), 'strong')).toEqual([String(least)]);
  });
});

test('with a costing, rotations show their change in cost and the optimum is marked', async () => {
  const drawn = drawOrder(lattice(await generate('figure-1'), { poset: true }), {
    cost: (eliminated) => 10 + (eliminated.includes(1) ? -3 : 0) + (eliminated.includes(2) ? 1.5 : 0),
    optimum: [1],
  });
  expect(texts(drawn, '[data-rotation] .detail')).toEqual(['−3', '+1.5']);
  expect(texts(drawn, '.node.optimal text')).toEqual(['ρ1−3', '7']);
});

test('large drawings give way to a summary', async () => {
  const summaries = async (students: number) =>
    texts(
      drawOrder(lattice(await generate('irving-leather', { students }), { poset: true })),
      '.placeholder',
    );
  expect(await summaries(4)).toEqual([]);
  expect(await summaries(8)).toEqual(['There are 268 stable matchings, too many to draw.']);
  expect((await summaries(16))[0]).toBe(
    '120 rotations are too many to draw. The longest chain has 15, and 8 can come first.',
  );
});
