import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { drawBlocks, drawDocument, drawSummary, renderReport } from '../src/html/index.js';
import { deferred, field, formatSummary, section, sheetsOf, summaryOf, table } from '../src/index.js';

const texts = (markup, selector) =>
  Array.from(parseHTML(`<div>${markup}</div>`).document.querySelectorAll(selector), (node) =>
    node.textContent.trim(),
  );

const pupils = table({
  title: 'Pupils',
  sheet: 'pupils',
  rows: [
    { name: 'Ana', seat: 'North', rank: 1 },
    { name: 'Ben', seat: null, rank: 1200 },
  ],
  columns: [
    field('name', 'Name'),
    {
      ...field('seat', 'Seat taken'),
      show: ({ seat }) => ({ text: seat ?? 'none', note: 'now' }),
      brief: { title: 'Seat' },
    },
    { ...field('rank', 'Rank'), brief: false },
    { field: 'row', value: (_, index) => index },
    false,
  ],
});

describe('one table', () => {
  const document = { headline: 'Done', facts: [['Size', 'two'], null], blocks: [section('All', '', pupils)] };

  test('is text for a terminal', () => {
    expect(formatSummary(summaryOf(document))).toBe(
      'Done\n\n  Size  two\n\nPupils\n  Name  Seat\n  Ana   North (now)\n  Ben   none (now)\n',
    );
  });

  test('is a table on a page', () => {
    const { markup } = drawDocument(document);
    expect(texts(markup, 'th')).toEqual(['Name', 'Seat taken', 'Rank']);
    expect(texts(markup, 'td')).toEqual(['Ana', 'North now', '1', 'Ben', 'none now', '1,200']);
  });

  test('is a sheet of values, which can be read twice', () => {
    const [sheet, summary] = sheetsOf(document);
    expect([sheet.name, sheet.columns]).toEqual(['pupils', ['name', 'seat', 'rank', 'row']]);
    const rows = [
      ['Ana', 'North', 1, 0],
      ['Ben', null, 1200, 1],
    ];
    expect([...sheet.rows, ...sheet.rows]).toEqual([...rows, ...rows]);
    expect(summary.rows).toEqual([
      ['Result', 'Done'],
      ['Size', 'two'],
    ]);
  });
});

test('each medium takes the tables that are meant for it', () => {
  const named = (name, more) =>
    table({ title: name, rows: [name], columns: [{ title: 'x', value: (row) => row }], ...more });
  const document = {
    headline: '',
    facts: [],
    blocks: [
      named('listing', { only: 'report', sheet: 'listing' }),
      section(
        'Card',
        '',
        named('both'),
        named('summary', { only: 'summary' }),
        named('page', { only: 'page' }),
      ),
      named('detail'),
      named('sheet', { title: undefined, sheet: 'sheet' }),
    ],
    sheetOrder: ['sheet'],
  };
  expect(summaryOf(document).sections.map(({ title }) => title)).toEqual(['both', 'summary', 'detail']);
  expect(texts(drawDocument(document).markup, 'td')).toEqual(['both', 'page']);
  expect(texts(renderReport(document), 'td')).toEqual(['both', 'page', 'detail', 'listing']);
  expect(sheetsOf(document).map(({ name }) => name)).toEqual(['sheet', 'listing', 'summary']);
});

test('a summary makes only what it prints, and a sheet nothing until it is read', () => {
  const never = () => expect.unreachable();
  const shown = [];
  const document = {
    headline: '',
    facts: [],
    blocks: [
      deferred(never),
      table({ title: 'All', sheet: 'all', only: 'report', rows: never, columns: [] }),
      table({
        title: 'Many',
        rows: Array(1000).fill('a'),
        columns: [{ title: 'x', show: (row, index) => shown.push(index) && row }],
      }),
    ],
  };
  expect(sheetsOf(document)).toHaveLength(2);
  expect(summaryOf(document).sections.map(({ more }) => more)).toEqual([990]);
  expect(shown).toHaveLength(10);
});

test.each([
  [12, 12, 0],
  [13, 10, 3],
])('of %i rows from a generator, a summary shows %i and counts %i more', (count, rows, more) => {
  const numbers = table({
    title: 'N',
    rows: () => Array(count).keys(),
    columns: [{ title: 'n', value: (n) => n }],
  });
  const summary = summaryOf({ headline: '', facts: [], blocks: [numbers] });
  expect([summary.sections[0].rows.length, summary.sections[0].more]).toEqual([rows, more]);
  expect(texts(drawSummary(summary).markup, '.note')).toEqual(more > 0 ? [`And ${more} more.`] : []);
});

test('an empty table gives way to its words', () => {
  const empty = table({ title: 'Moves', rows: [], columns: [], empty: 'Nobody.' });
  expect(texts(drawBlocks([empty]).markup, '.placeholder')).toEqual(['Nobody.']);
  expect(summaryOf({ headline: '', facts: [], blocks: [empty] }).sections).toEqual([]);
});

test('text stays text in every kind of block', () => {
  const odd = `"'></title></svg><img src=x>\u001b`;
  const node = { label: odd, detail: odd, title: odd, button: { kind: 'a src=x b', value: odd } };
  const side = { name: odd, counts: [1, 2] };
  const document = {
    headline: odd,
    facts: [[odd, odd]],
    blocks: [
      section(
        odd,
        odd,
        table({
          title: odd,
          rows: [odd],
          columns: [{ title: odd, show: (text) => ({ items: [{ text, note: text }] }) }],
        }),
      ),
      { kind: 'figures', figures: [{ label: odd, value: odd, note: odd }] },
      ...['paragraph', 'warning', 'placeholder'].map((kind) => ({
        kind,
        text: [odd, { text: odd, look: 'strong' }],
      })),
      { kind: 'shares', shares: [{ name: odd, count: 1, tone: 'good' }] },
      { kind: 'legend', meanings: { chosen: odd } },
      { kind: 'order', title: odd, shape: 'poset', nodes: [node], requires: [[]] },
      { kind: 'cut', title: odd, nodes: [node], arcs: [{ tail: 1, head: 0, capacity: 2 }] },
      { kind: 'histogram', subject: odd, unit: odd, axis: odd, before: side, after: side },
      {
        kind: 'lines',
        title: odd,
        x: { symbol: odd, label: odd },
        y: { label: odd },
        lines: [{ name: odd, colour: 'blue', points: [{ x: 0, y: 1 }] }],
      },
    ],
  };
  expect(texts(renderReport(document, { title: odd, source: odd }), 'img, [src]')).toEqual([]);
  expect(formatSummary(summaryOf(document))).not.toContain('\u001b');
});
