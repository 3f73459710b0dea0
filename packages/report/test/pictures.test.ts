import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { covers } from '../src/html/hasse.js';
import { renderChart } from '../src/html/index.js';
import { html } from '../src/html/markup.js';
import { heightOf } from '../src/index.js';

const histogram = (after, before) =>
  parseHTML(
    renderChart({
      kind: 'histogram',
      subject: 'Students',
      unit: 'rank',
      axis: 'Rank',
      before: before && { name: 'Theirs', counts: before },
      after: { name: 'Ours', counts: after },
    }),
  ).document;

const select = (chart, selector) => [...chart.querySelectorAll(selector)];

test('text is escaped by the template, once', () => {
  expect(html`<b title="${'"'}">${['<', html`<i>${'&'}</i>`, false, null, 0]}</b>`.markup).toBe(
    '<b title="&#34;">&#60;<i>&#38;</i>0</b>',
  );
});

test('a Hasse diagram leaves out the arcs that paths imply', () => {
  const requires = [[], [0], [0], [0, 1, 2], [0, 3]];
  expect(covers(requires).map(({ from, to }) => `${from}${to}`)).toEqual(['01', '02', '13', '23', '34']);
  expect(heightOf(requires)).toBe(4);
});

describe('a histogram', () => {
  const described = (chart) => select(chart, 'svg')[0].getAttribute('aria-label');

  test('has a bar for each rank, in proportion', () => {
    const chart = histogram([2, 4, 1], [6, 1]);
    expect(described(chart)).toBe('Students by rank: 2 at rank 1, 4 at rank 2, 1 at rank 3');
    const heights = select(chart, '[data-mark=rect] rect').map((bar) => Number(bar.getAttribute('height')));
    expect(heights.map((height) => Math.round((6 * height) / heights[0]))).toEqual([6, 1, 0, 2, 4, 1]);
  });

  test('gathers a thin tail, and writes out changes too small to see', () => {
    const tail = Array(30).fill(1);
    const chart = histogram([4995, 3005, ...tail], [5000, 3000, ...tail]);
    expect(described(chart)).toMatch(/4995 at rank 1, .* 1 at rank 7, 25 at rank 8\+$/);
    expect(
      select(chart, '[data-mark=text] text')
        .map((node) => node.textContent)
        .filter(Boolean),
    ).toEqual(['−5', '+5']);
  });

  test('has single bars and no key where there is nothing to compare', () => {
    const chart = histogram([1200, 3], undefined);
    expect(select(chart, '[data-mark=rect] rect')).toHaveLength(2);
    expect(select(chart, '[data-mark=text] text').map((node) => node.textContent)).toEqual(['1,200', '3']);
    expect(select(chart, 'svg > text')).toEqual([]);
  });

  test('puts long lists in bands, and loses nobody', () => {
    const even = Array(40).fill(2);
    const bands = described(histogram(even, even)).split(': ')[1].split(', ');
    expect(bands).toEqual([1, 6, 11, 16, 21, 26, 31, 36].map((first) => `10 at rank ${first}–${first + 4}`));
  });
});

describe('a line chart', () => {
  const line = (name, colour, heights) => ({ name, colour, points: heights.map((y, x) => ({ x, y })) });
  const chartOf = (...lines) =>
    parseHTML(
      renderChart({ kind: 'lines', title: '', x: { symbol: 'x', label: '' }, y: { label: '' }, lines }),
    ).document;
  const [plan, twin] = [line('Plan', 'blue', [1, 2, 3]), line('Twin', 'green', [1, 2, 3])];

  test('has its first line on top of a wider one that coincides with it, and under a thin dashed one', () => {
    const chart = chartOf(plan, twin, line('Far', 'orange', [1, 5, 9]), { ...twin, dashed: true });
    const [far, under, first, dashed] = select(chart, '[data-mark=line]').map((group) =>
      Number(group.getAttribute('stroke-width')),
    );
    expect(far).toBe(first);
    expect(under).toBeGreaterThan(first + 2);
    expect(dashed).toBeLessThan(first / 2);
  });

  test('has one line where all are the same, and says so', () => {
    const chart = chartOf(plan, twin);
    expect(select(chart, '[data-mark=line] path')).toHaveLength(1);
    expect(select(chart, 'svg > text').map((node) => node.textContent)).toEqual(['Plan, and all the others']);
  });
});
