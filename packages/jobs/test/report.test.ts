import { rounded } from '@smcut/report';
import { DOMParser, parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import {
  check,
  compare,
  experiment,
  explain,
  generate,
  lattice,
  type Result,
  siblings,
  solve,
  summarize,
  twoStage,
  validate,
} from '../src/index.js';
import { experimentChart, renderReport } from '../src/report.js';
import { feasible, problemOf } from './cases.js';

const district = await generate('district');

function read(result: Result, title?: string) {
  const { document } = parseHTML(renderReport(result, { title }));
  const texts = (selector: string, within = document) =>
    Array.from(within.querySelectorAll(selector), (node) => node.textContent.trim());
  return {
    document,
    texts,
    figures: Object.fromEntries(
      Array.from(document.querySelectorAll('.figures > div'), (tile) => texts('dt, .value', tile)),
    ),
    rows: (card: string) =>
      Array.from(document.querySelectorAll(`section[aria-label="${card}"] tbody tr`), (row) =>
        texts('td', row),
      ),
  };
}

describe('reports', () => {
  test('solve has the value, the moves and every seat', async () => {
    const result = feasible(await solve(district, { objectives: ['egalitarian', 'siblings'] }));
    const { figures, rows, texts } = read(result, 'Our town');
    expect(texts('h1')).toEqual([summarize(result).headline]);
    expect(texts('head title')[0]).toMatch(/^Our town: /);
    expect(figures).toMatchObject({
      'Sum of both sides’ ranks': `${result.values[0]}`,
      'Families apart': `${result.values[1]}`,
    });
    expect(rows('Who moved').map(([student]) => student)).toEqual(result.moved.map(({ student }) => student));
    expect(rows('The matching')).toEqual(result.matching.map(({ student, school }) => [student, school]));
  });

  test('an answer that is not proved says so', async () => {
    const solved = feasible(await solve(district));
    expect(read(solved).texts('.callout')).toEqual([]);
    expect(read({ ...solved, optimal: false, bound: 70 }).texts('.callout')[0]).toMatch(
      /not proved.*below 70/,
    );
    const united = feasible(await siblings(district));
    expect(read({ ...united, optimal: false, bound: 4 }).texts('.callout')[0]).toContain('At most 4');
  });

  test('compare marks the best of a column, and charts each different matching once', async () => {
    const result = feasible(await compare(district));
    const { rows, texts } = read(result);
    const egalitarian = result.objectives.find(({ objective }) => objective === 'egalitarian');
    expect(rows('Comparison')).toHaveLength(result.objectives.length);
    expect(new Set(texts('td:nth-child(6) .best'))).toEqual(new Set([String(egalitarian?.value)]));
    const different = new Set(
      result.objectives.flatMap(({ moved }) => (moved.length > 0 ? JSON.stringify(moved) : [])),
    );
    expect(texts('.chart')).toHaveLength(different.size);
  });

  test('lattice lists the rotations and the matchings asked for', () => {
    const result = lattice(district, { poset: true, list: 3 });
    const { figures, rows } = read(result);
    expect(figures).toMatchObject({
      'Stable matchings': result.stableMatchings,
      Rotations: `${result.rotations}`,
    });
    expect(rows('Rotations').map(([, , moves]) => moves.split('→').length - 1)).toEqual(
      result.poset?.map(({ moves }) => moves.length),
    );
    expect(rows('Matchings')).toHaveLength(3);
  });

  test('siblings tells each fate, with the news first', async () => {
    const family = (name: string, status: 'together' | 'trade-off' | 'impossible', before: boolean) => ({
      members: [name],
      schools: [null],
      status,
      before,
    });
    const families = [
      family('never', 'impossible', false),
      family('always', 'together', true),
      family('outbid', 'trade-off', false),
      family('split', 'trade-off', true),
      family('joined', 'together', false),
    ];
    const { rows, figures } = read({ ...feasible(await siblings(district)), families });
    expect(rows('Families').map(([name, , fate]) => `${name}: ${fate}`)).toEqual([
      'joined: Gained',
      'split: Parted for others',
      'outbid: Lost a trade-off',
      'always: Together already',
      'never: Impossible',
    ]);
    expect(figures).toMatchObject({ Impossible: '1', 'Trade-offs': '2' });
  });

  test('two-stage has the baselines, the risks and a point for each λ', async () => {
    const result = feasible(
      await twoStage(district, { lambdas: [2, 0, 1], baselines: true, risk: true, scenario: 3 }),
    );
    const { figures, rows, texts } = read(result);
    expect(figures['Expected cost']).toBe(result.value.toFixed(2));
    expect(rows('Baselines at λ = 2')[1].slice(0, 2)).toEqual([
      'Student-optimal',
      result.baselines?.studentOptimal.toFixed(2),
    ]);
    const chances = rows('Students most at risk').map(([, , chance]) => parseFloat(chance));
    expect(chances).toEqual(
      result.risk?.flatMap(({ chance }) => Math.round(100 * chance) || []).sort((a, b) => b - a),
    );
    expect(texts('[aria-label="Against the baselines"] circle')).toHaveLength(5 * 3);
    expect(texts('[aria-label="The price of not knowing"] circle')).toContain('Hindsight: 0 at λ = 1');
    expect(rows('Moved in scenario 3')).toHaveLength(result.secondStage?.moved.length ?? -1);
  });

  test('two-stage has no close-up where hindsight gains nothing', async () => {
    const single = await problemOf({
      students: [{ id: 'ana', preferences: ['north'] }],
      schools: [{ id: 'north', capacity: 1 }],
      twoStage: { scenarios: [{}] },
    });
    const titles = read(await twoStage(single, { lambdas: [0, 1], baselines: true })).texts('h2');
    expect(titles).toContain('Against the baselines');
    expect(titles).not.toContain('The price of not knowing');
  });

  test('two-stage leaves out what was not asked for', async () => {
    const titles = read(await twoStage(district, { lambdas: [0, 1] })).texts('h2');
    expect(titles).toEqual(['Cost by λ', 'Rank distribution', 'Who moved', 'Details', 'The matching']);
  });

  test('the experiment has a chart, in its report and as a file of its own', async () => {
    const result = await experiment({ size: 8, samples: 20, freshSamples: 20, lambdas: [0.5, 1] });
    const svg = new DOMParser().parseFromString(experimentChart(result), 'image/svg+xml');
    expect(svg.documentElement.getAttribute('xmlns')).toBe('http://www.w3.org/2000/svg');
    const dots = Array.from(svg.querySelectorAll('circle'), (dot) => dot.textContent);
    expect(dots).toHaveLength(5 * 2);
    expect(dots).toContain(`Hindsight: ${rounded(result.points[1].hindsight.value)} at λ = 1`);
    const bars = Array.from(svg.querySelectorAll('line title'), (bar) => bar.textContent);
    expect(bars).toHaveLength(5 * 2);
    expect(bars).toContain(
      `Hindsight: ${result.points[1].hindsight.interval.map(rounded).join(' to ')} (95%)`,
    );
    const { texts, rows } = read(result);
    expect(texts('[aria-label="Against the baselines"] circle')).toEqual(dots);
    expect(rows('Details')).toHaveLength(2);
  });

  test('a long table is cut short, and says so', async () => {
    const result = feasible(await solve(district, { objectives: ['school-optimal'] }));
    const { rows, texts } = read({ ...result, moved: Array(1200).fill(result.moved[0]) });
    expect(rows('Who moved')).toHaveLength(500);
    expect(texts('.note').join()).toContain('The first 500 of 1,200 rows');
  });

  test('a market in which nobody is placed has no broken numbers', async () => {
    const problem = await problemOf({
      students: [{ id: 'a', preferences: [] }],
      schools: [{ id: 'b', capacity: 0, priorities: [] }],
    });
    const sampling = { leaveStudents: 0.5, samples: 2, lambdas: [0, 1], baselines: true, risk: true };
    for (const job of [
      solve(problem, { objectives: ['generous'] }),
      compare(problem),
      lattice(problem, { poset: true }),
      siblings(problem),
      twoStage(problem, sampling),
    ])
      expect(renderReport(await job)).not.toMatch(/NaN|undefined|Infinity/);
  });
});

describe('users’ text', async () => {
  const [image, breakout] = ['<img src=x>', `"'></title></svg><script>alert(1)</script>&amp;`];
  const problem = await problemOf({
    students: [
      { id: image, preferences: [breakout, 'b'] },
      { id: 'a', preferences: ['b', breakout] },
    ],
    schools: [
      { id: breakout, capacity: 1, priorities: ['a', image] },
      { id: 'b', capacity: 1, priorities: [image, 'a'] },
    ],
    siblings: [[image, 'a']],
    twoStage: { scenarios: [{ absentSchools: [breakout] }] },
  });
  const results = await Promise.all([
    solve(problem, { objectives: ['school-optimal'] }),
    lattice(problem, { poset: true, list: 2 }),
    siblings(problem),
    twoStage(problem, { lambdas: [0, 1], baselines: true, risk: true, scenario: 1 }),
    explain(problem, { student: image }),
    check(problem, { objective: () => 0 }),
    solve(problem, {
      forced: [{ student: image, school: breakout }],
      forbidden: [{ student: 'a', school: 'b' }],
    }),
  ]);

  test.each(results)('stays text in a $kind report', (result) => {
    const { texts } = read(result);
    expect(texts('img, script')).toEqual([]);
    for (const name of [image, breakout]) expect(texts('body')[0]).toContain(name);
  });

  test('stays text in a title', () => {
    const { texts } = read(validate(problem), breakout);
    expect(texts('script')).toEqual([]);
    expect(texts('header')[0]).toContain(breakout);
  });

  test.each(results)('a $kind report loads nothing', (result) => {
    const { document, texts } = read(result);
    expect(texts('[src], [href], script, link, iframe, object')).toEqual([]);
    expect(renderReport(result)).not.toMatch(/@import|url\((?!#)/);
    expect(document.querySelector('[http-equiv]')?.getAttribute('content')).toContain("default-src 'none'");
  });
});
