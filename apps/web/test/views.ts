// The page must show what the jobs answer. Their own tests hold them to exhaustive search.
import { writeProblem } from '@smcut/io';
import { compare, explain, generate, lattice, siblings, solve, summarize, twoStage } from '@smcut/jobs';
import { describe, expect, test } from 'vitest';
import { gridOf } from '../src/worker/grid/open.js';
import type { Driver, Open } from './driver.js';
import { expectSound } from './steps.js';

const district = await generate('district');

async function answer<Result extends { kind: string }>(job: Promise<Result>) {
  const result = await job;
  if (result.kind === 'infeasible') throw new Error('no matching meets the constraints');
  return result as Exclude<Result, { kind: 'infeasible' }>;
}

const SUM = 'Sum of both sides’ ranks';
const egalitarian = await answer(solve(district, { objectives: ['egalitarian'] }));

const rotation = (app: Driver, card: string, number: number) =>
  app.card(card).locator(`[data-rotation="${number}"]`);

const pressed = (app: Driver, card: string) =>
  app
    .card(card)
    .locator('[aria-pressed=true]')
    .evaluateAll((nodes) => nodes.map(({ dataset }) => dataset.rotation ?? dataset.matching));

function testSolve(open: Open) {
  test('starts with the district solved, and says where the data stay', async () => {
    const app = await open({ hash: '#solve' });
    const { values, moved, room, matching } = egalitarian;
    expect(await app.figures()).toMatchObject({
      [SUM]: values[0],
      Placed: 36,
      Moved: moved.length,
      'Stable matchings': Number(room.stableMatchings),
    });
    expect((await app.rows('Who moved')).map(([student]) => student)).toEqual(
      moved.map(({ student }) => student),
    );
    expect((await app.rows('Every student'))[0].slice(0, 2).join()).toContain(
      `${matching[0].student},${matching[0].school}`,
    );
    const { objectives } = await answer(compare(district));
    expect((await app.rows('Comparison')).map((row) => Number(row.at(-1)))).toEqual(
      objectives.map(({ moved }) => moved.length),
    );
    const chart = await app.card('Rank distribution').getByRole('img').getAttribute('aria-label');
    expect(chart).toContain(`${egalitarian.standing.rankCounts[0]} at rank 1,`);
    expect(await app.page.getByRole('banner').innerText()).toContain('never leave this browser');
  });

  test('repeats no row or bar where there is one stable matching', async () => {
    const app = await open({ hash: '#solve' });
    await app.choose('Market', 'Your data');
    expect(await app.figures()).toMatchObject({ 'Stable matchings': 1 });
    expect((await app.rows('Comparison')).join()).toMatch(/^Student-optimal(?!.*Egalitarian).*Most placed/);
    expect(await app.card('Rank distribution').locator('[data-mark=rect] rect').count()).toBe(3);
  });

  test('minimises objectives in turn', async () => {
    const app = await open({ hash: '#solve' });
    await app.choose('Minimise', 'Siblings');
    await app.choose('Among those, minimise', 'School-optimal');
    const { values } = await answer(solve(district, { objectives: ['siblings', 'school-optimal'] }));
    expect(await app.figures()).toMatchObject({
      'Families apart': values[0],
      'Sum of schools’ ranks': values[1],
    });
  });

  test('forces and forbids pairs, and names those that conflict', async () => {
    const app = await open({ hash: '#solve' });
    const [{ student, from, to }] = egalitarian.moved as { student: string; from: string; to: string }[];
    await app.enter('Student', student);
    await app.choose('School', to);
    await app.click('Forbid');
    const barred = await answer(
      solve(district, { objectives: ['egalitarian'], forbidden: [{ student, school: to }] }),
    );
    expect(barred.values).not.toEqual(egalitarian.values);
    expect((await app.figures())[SUM]).toBe(barred.values[0]);

    await app.click('Force');
    await app.choose('School', from);
    await app.click('Force');
    const conflict = await app.card('No stable matching meets the constraints').innerText();
    for (const name of [student, from, to]) expect(conflict).toContain(name);
    expect(await app.button('CSV').isDisabled()).toBe(true);

    await app.click(`Remove: ${student} at ${from}`);
    expect((await app.figures())[SUM]).toBe(egalitarian.values[0]);
    const { stableSchools, choices } = await answer(explain(district, { student }));
    const labels = choices.map(({ school }) =>
      stableSchools.includes(school) ? school : `${school} (never stable)`,
    );
    expect(await app.field('School').locator('option').allInnerTexts()).toEqual(labels);
  });

  test('finds a student and explains their seat', async () => {
    const app = await open({ hash: '#solve' });
    const [{ student, from, to, toRank }] = egalitarian.moved;
    await app.enter('Search students and schools', student.toUpperCase());
    expect(await app.rows('Every student')).toEqual([
      [student, `${to} moved from ${from}`, String(toRank), 'Explain'],
    ]);
    await app.click(`Explain ${student}`);
    const { headline } = summarize(await explain(district, { objectives: ['egalitarian'], student }));
    expect(await app.card('Every student').getByRole('heading', { level: 3 }).first().innerText()).toBe(
      headline,
    );
  });

  test('compares the objectives only on request where rotations are many', async () => {
    const app = await open({ hash: '#solve' });
    await app.choose('Market', 'Random, with opposed sides');
    for (const field of ['Students', 'Schools']) await app.enter(field, 150);
    expect(await app.card('Comparison').getByRole('table').count()).toBe(0);
    await app.click('Compare the objectives');
    expect((await app.rows('Comparison')).flat()).toContain(
      `Egalitarian ${(await app.figures())[SUM].toLocaleString('en')}`,
    );
  });

  test('keeps each view’s objective for a new seed or size', async () => {
    const app = await open({ hash: '#solve' });
    await app.choose('Market', 'Random market');
    await app.choose('Minimise', 'Min-regret');
    await app.enter('Seed', 2);
    expect(await app.field('Minimise').inputValue()).toBe('Min-regret');
    await app.go('Explore');
    await app.choose('Minimise', 'Siblings');
    await app.enter('Students', 25);
    expect(await app.field('Minimise').inputValue()).toBe('Siblings');
    await app.enter('Students', 3);
    expect(await app.field('Minimise').inputValue()).toBe('Egalitarian');
    expect(await app.page.getByRole('alert').count()).toBe(0);
  });

  test('solves an NP-hard objective on a random market of a chosen size and seed', async () => {
    const app = await open({ hash: '#solve' });
    await app.choose('Market', 'Random, with opposed sides');
    for (const [field, value] of Object.entries({ Students: 24, Schools: 24, Seed: 5 }))
      await app.enter(field, value);
    await app.choose('Minimise', 'Balanced');
    const market = await generate('opposed', { students: 24, schools: 24, seed: 5 });
    const { values } = await answer(solve(market, { objectives: ['balanced'] }));
    expect(await app.figures()).toMatchObject({ 'Larger side’s sum': values[0], Placed: 24 });
  });
}

function testExplore(open: Open) {
  test('starts at the optimum, which is the minimum cut', async () => {
    const app = await open({ hash: '#explore' });
    const { values, eliminated, room } = egalitarian;
    expect(await app.figures()).toMatchObject({
      Cost: values[0],
      Optimum: values[0],
      Eliminated: eliminated.length,
    });
    for (const card of ['Rotation poset', 'Cut digraph'])
      expect(await pressed(app, card)).toEqual(eliminated.map(String));
    const matchings = app.card('Lattice of stable matchings');
    expect(await matchings.getByRole('button').count()).toBe(Number(room.stableMatchings));
    expect(await matchings.locator('.node.optimal[aria-pressed=true] text').textContent()).toBe(
      String(values[0]),
    );
    expect(await app.card('Cut digraph').innerText()).toMatch(
      new RegExp(`This is a minimum cut.* = ${values[0]}\\.`),
    );
  });

  // Figure 5 has two chains of two rotations. Each moves one child of all three families down one place, so
  // the rank gaps cost 3 (i − j)² after i rotations of one chain and j of the other.
  test('eliminates a rotation with its predecessors, and the matching, cost and cut follow', async () => {
    const app = await open({ hash: '#explore' });
    await app.choose('Market', 'The paper: Figure 5');
    await app.choose('Minimise', 'Rank gaps');
    const { poset = [] } = lattice(await generate('figure-5'), { poset: true });
    const [lower] = poset.filter(
      ({ requires, moves }) => requires.length > 0 && moves[0].student.startsWith('a'),
    );
    const chain = [...lower.requires, lower.rotation];
    const seats = () => app.card('Current matching').locator('mark').allInnerTexts();
    expect((await seats()).slice(0, 6)).toEqual(['b1', 'b2', 'b3', 'd1', 'd2', 'd3']);

    await app.click(rotation(app, 'Rotation poset', lower.rotation));
    expect(await app.figures()).toEqual({ Cost: 12, Optimum: 0, Eliminated: 2, Moved: 3 });
    expect(await pressed(app, 'Rotation poset')).toEqual(chain.map(String));
    expect(await pressed(app, 'Lattice of stable matchings')).toEqual([chain.join()]);
    expect((await seats()).slice(0, 6)).toEqual(['b3', 'b1', 'b2', 'd1', 'd2', 'd3']);
    expect(await app.card('Cut digraph').innerText()).toContain('24 − 12 = 12');
    expect(await app.field('Last step').innerText()).toContain('a1 b1 → b3');

    await app.click(rotation(app, 'Cut digraph', chain[0]));
    expect(await app.figures()).toMatchObject({ Cost: 0, Eliminated: 0 });
    await app.click(app.page.locator('[data-matching="1,2,3,4"]'));
    expect(await app.figures()).toMatchObject({ Cost: 0, Eliminated: 4, Moved: 6 });
  });

  test('gives each verdict, and a certificate against', async () => {
    const app = await open({ hash: '#explore' });
    await app.choose('Market', 'The paper: Figure 5');
    const verdict = () => app.card('Representability').innerText();
    expect(await verdict()).toContain('Representable, and linear');
    await app.choose('Minimise', 'Rank gaps');
    expect(await verdict()).toContain('Representable, and not linear');
    await app.choose('Minimise', 'Siblings apart, by activity');
    expect(await verdict()).toMatch(/Not representable[^]*second differential is negative/);
    const [neither, first, second, both] = (await app.rows('Representability')).map(([, value]) =>
      Number(value),
    );
    expect(neither + both).toBeGreaterThan(first + second);
    expect(await app.card('Cut digraph').innerText()).toContain('No digraph');
  });

  test('gives a certificate that can be checked on a 20 × 20 market', async () => {
    const app = await open({ hash: '#explore' });
    await app.choose('Market', 'Random, with opposed sides');
    await app.choose('Minimise', 'Siblings apart, by activity');
    const card = app.card('Representability');
    expect(await card.innerText()).toContain('Not representable');
    expect(await card.innerText()).not.toMatch(/and \d+ more/);
    const market = await generate('opposed', {
      students: 20,
      schools: 20,
      seed: 1,
      families: 4,
      activities: 3,
    });
    const { studentIds, schoolIds } = market.lists;
    const { name, bytes } = await app.download('Download the certificate');
    const grid = await gridOf({ name, bytes }, undefined, (titles) => titles.indexOf('seats'));
    const columnOf = (wanted: number) =>
      grid?.cells.filter(({ column }) => column === wanted).map(({ text }) => text) ?? [];
    expect(columnOf(1).slice(1)).toEqual(studentIds);
    const values = await app.rows('Representability');
    expect(values.length).toBeGreaterThanOrEqual(4);
    values.forEach(([matching, value], index) => {
      const [header, ...seats] = columnOf(index + 2);
      const activityOf = (student: number) => market.activities[schoolIds.indexOf(seats[student])];
      const apart = market.siblings.filter((family) => new Set(Array.from(family, activityOf)).size > 1);
      expect([header, apart.length]).toEqual([matching, Number(value)]);
    });
  });

  test('sums up what is too large to draw, and can still be walked', async () => {
    const app = await open({ hash: '#explore' });
    await app.choose('Market', 'Random, with opposed sides');
    await app.enter('Students', 40);
    await app.enter('Schools', 40);
    const { rotations } = lattice(await generate('opposed', { students: 40, schools: 40, seed: 1 }));
    expect(await app.card('Rotation poset').innerText()).toContain(
      `${rotations} rotations are too many to draw`,
    );
    expect(await app.page.locator('.drawing').count()).toBe(0);
    await app.click('Student-optimal');
    await app.click('ρ1');
    expect((await app.figures()).Eliminated).toBe(1);
    await app.click('The optimum');
    expect(await app.card('Current matching').locator('mark').count()).toBe(40);
  });
}

function testSiblings(open: Open) {
  test('loads the integer solver where the matchings are too many to list', async () => {
    const market = await generate('irving-leather', { students: 32, families: 10, activities: 3 });
    const app = await open({ hash: '#siblings' });
    await app.upload({ 'hard.json': Buffer.from((await writeProblem(market, 'json')).files[0].bytes) });
    await app.choose('Keep siblings', 'In one activity');
    const { together } = await answer(siblings(market, { by: 'activity' }));
    expect(await app.figures()).toMatchObject({ Together: together });
    expect(app.requests.join()).toContain('.wasm');
  });

  test('names the model and proof, and the families that only a forbidden pair keeps apart', async () => {
    const app = await open({ hash: '#siblings' });
    expect(await app.card('Model and proof').innerText()).toMatch(
      /MSSS.*Theorem 5[^]*proved by a minimum cut/,
    );
    await app.choose('Market', 'The paper: Figure 5');
    await app.choose('Keep siblings', 'In one activity');
    expect(await app.card('Model and proof').innerText()).toMatch(/one activity.*Theorem [67]/);
    await app.upload({
      'preferences.csv': 'student,choice 1,choice 2\nana,north,south\nben,south,north\ncy,south,\n',
      'priorities.csv': 'school,choice 1,choice 2,choice 3\nnorth,ben,ana,\nsouth,cy,ana,ben\n',
      'schools.csv': 'school,capacity\nnorth,1\nsouth,2\n',
      'siblings.csv': 'student,sibling\nana,cy\n',
    });
    expect(await app.figures()).toMatchObject({ Together: 1 });
    await app.upload({ 'constraints.csv': 'student,school,rule\nana,south,forbidden\n' });
    expect(await app.rows('Kept apart by pairs')).toEqual([['ana, cy']]);
    expect(await app.figures()).toMatchObject({ Together: 0, Impossible: 0, 'Kept apart': 1 });
    expect(await app.text()).not.toContain('no siblings');
    expect((await app.download('Report')).bytes.toString()).toContain('Kept apart by pairs');
    await expectSound(app, 'siblings under pairs');
  });

  test('counts the families together, gained and impossible, by school and by activity', async () => {
    const app = await open({ hash: '#siblings' });
    for (const [by, label] of [
      ['school', 'At one school'],
      ['activity', 'In one activity'],
    ] as const) {
      await app.choose('Keep siblings', label);
      const { together, baseline, families } = await answer(siblings(district, { by }));
      const impossible = families
        .filter(({ status }) => status === 'impossible')
        .map(({ members }) => members.join(', '));
      expect(await app.figures()).toMatchObject({
        Together: together,
        'Net gain': together - baseline,
        Impossible: impossible.length,
      });
      expect(
        (await app.rows('Families')).flatMap(([family, , fate]) => (fate === 'Impossible' ? family : [])),
      ).toEqual(impossible);
    }
    await app.choose('Market', 'The paper: Figure 1');
    expect(await app.card('Families').innerText()).toContain('no siblings');
  });
}

function testTwoStages(open: Open) {
  async function expectPlan(app: Driver, options: Parameters<typeof twoStage>[1]) {
    const {
      value,
      lambda,
      baselines,
      risk = [],
    } = await answer(twoStage(district, { ...options, baselines: true, risk: true }));
    expect((await app.figures())['Expected cost']).toBe(Number(value.toFixed(2)));
    const { studentOptimal, schoolOptimal, firstStageOnly, hindsight } = baselines ?? {};
    expect((await app.rows(`Baselines at λ = ${lambda}`)).map(([, cost]) => cost)).toEqual(
      [value, studentOptimal, schoolOptimal, firstStageOnly, hindsight].map((cost) => cost?.toFixed(2)),
    );
    expect((await app.rows('Students most at risk'))[0][0]).toBe(
      risk.toSorted((a, b) => b.chance - a.chance)[0].student,
    );
    const dots = await app.card('Against the baselines').locator('circle title').allTextContents();
    expect(dots).toContain(`Two-stage plan: ${Number(value.toFixed(2))} at λ = ${lambda}`);
    return dots;
  }

  test('plans for the market’s scenarios, at any λ', async () => {
    const app = await open({ hash: '#two-stages' });
    const chart = await expectPlan(app, {});
    await app.enter('λ', 0.3);
    expect(await expectPlan(app, { lambdas: [0.3] })).toEqual(expect.arrayContaining(chart));
    await app.field('λ, by sliding').focus();
    await app.press('ArrowRight');
    await expectPlan(app, { lambdas: [0.4] });
  });

  test('names the λ in use after a refused one, and lets the slider’s range grow', async () => {
    const app = await open({ hash: '#two-stages' });
    const slider = app.field('λ, by sliding');
    await app.enter('λ', 2);
    await app.enter('λ', -1);
    expect(await app.page.getByRole('alert').innerText()).toContain('Still using 2.');
    await slider.focus();
    for (const lambda of [4, 8]) {
      await app.press('End');
      expect(await app.field('λ').inputValue()).toBe(String(lambda));
      await expectPlan(app, { lambdas: [lambda] });
    }
    expect(await app.page.getByRole('alert').count()).toBe(0);
    await app.press('Home');
    expect(await slider.getAttribute('max')).toBe('16');
  });

  test('plans for random departures, and keeps the last good value of a bad field', async () => {
    const app = await open({ hash: '#two-stages' });
    await app.choose('Scenarios', 'Random departures');
    const fields = { Samples: 40, 'Students leave, %': 25, 'Schools close, %': 5, 'Sample seed': 3 };
    for (const [field, value] of Object.entries(fields)) await app.enter(field, value);
    await app.enter('Students leave, %', 140);
    expect(await app.page.getByRole('alert').innerText()).toBe(
      'Enter a number from 0 to 100. Still using 25.',
    );
    await expectPlan(app, {
      leaveStudents: 0.25,
      leaveSchools: 0.05,
      samples: 40,
      freshSamples: 40,
      seed: 3,
    });
  });
}

export function testViews(open: Open) {
  describe('Solve', () => testSolve(open));
  describe('Explore', () => testExplore(open));
  describe('Siblings', () => testSiblings(open));
  describe('Two stages', () => testTwoStages(open));
}
