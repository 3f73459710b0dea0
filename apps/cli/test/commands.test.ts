import { expect, test } from 'vitest';
import { json, read, smcut, write } from './shell.js';

test('the bundled example is the generated district', async () => {
  expect(await json('generate district')).toEqual(JSON.parse(read('district.json')));
});

test('solve tells a person what was gained, and how to get the seats', async () => {
  const { status, stdout, stderr } = await smcut('solve district.json --objective egalitarian');
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toContain('egalitarian 391 (student-optimal matching: 542)');
  expect(stdout).toContain('13 stable matchings, 9 rotations; 22 students can move');
  expect(stdout).toContain('--out seats.csv');
});

test('a small market comes through a pipe, and its seats are shown', async () => {
  const { stdout } = await smcut('solve -', (await smcut('generate figure-2')).stdout);
  expect(stdout).toMatch(/Seats\n.*\n +a1 +b1-1\n/);
});

test('timings are given only on request, so that the JSON repeats', async () => {
  const { timings, ...timed } = await json('solve district.json --timings --threads 1');
  expect(Object.keys(timings)).toEqual(['readMs', 'solveMs', 'hintMs', 'startMs', 'reportMs']);
  expect(Math.min(...Object.values<number>(timings))).toBeGreaterThanOrEqual(0);
  expect(await json('solve district.json')).toEqual(timed);
});

test('a long matching is one JSON object', async () => {
  await smcut('generate city --students 20001 --list-length 2 --out city/');
  const { matching } = await json('solve city --out seats.json');
  expect(matching.map(({ student }: { student: string }) => student)).toEqual(
    Array.from({ length: 20_001 }, (_, index) => `a${index + 1}`),
  );
  expect(JSON.parse(read('seats.json')).matching).toEqual(matching);
});

test('constraints that conflict are named, with status 1', async () => {
  const result = await json('solve district.json --force "Ana Adler=Elmfield" --cap "Ana Adler=3"', 1);
  expect(result).toMatchObject({ kind: 'infeasible', matching: null });
  expect(result.conflict).toHaveLength(2);
});

test('compare agrees with solve, and writes a report', async () => {
  const { objectives } = await json('compare district.json --out report.html');
  expect(objectives).toContainEqual(expect.objectContaining({ objective: 'egalitarian', value: 391 }));
  expect(read('report.html')).toContain('<svg');
});

test.each(['csv', 'xlsx', 'json'])('a result as .%s is read back by verify and explain', async (ending) => {
  const { matching } = await json(`solve district.json --objective school-optimal --out seats.${ending}`);
  expect(await json(`verify district.json --matching seats.${ending}`)).toMatchObject({
    stable: true,
    matched: 36,
  });
  expect(await json(`explain district.json --student "ana adler" --matching seats.${ending}`)).toMatchObject(
    matching[0],
  );
});

test('verify answers no with status 1', async () => {
  write('seats.csv', 'student,school\nAna Adler,Fairview\n');
  const { stable, blockingPairs } = await json('verify district.json --matching seats.csv', 1);
  expect(stable).toBe(false);
  expect(blockingPairs).toContainEqual({ student: 'Ben Adler', school: 'Dunmore' });
});

test('lattice lists, samples and draws', async () => {
  expect((await json('lattice district.json --list')).matchings).toHaveLength(13);
  expect((await json('lattice district.json --sample 3 --seed 5')).matchings).toHaveLength(3);
  expect((await smcut('lattice district.json --dot')).stdout).toMatch(
    /^digraph rotations \{\n[^]*r1 -> r2;[^]*\}\n$/,
  );
});

test("check keeps the module's printing out of the JSON, and names a matching that it fails on", async () => {
  write(
    'noisy.mjs',
    `export const objective = (seats) => (console.log('hello'), Number(seats.get('Ana Adler') === 'Fairview'));`,
  );
  expect(await json('check district.json --module noisy.mjs')).toMatchObject({
    representable: true,
    linear: true,
    minimum: 0,
  });
  write('broken.cjs', `module.exports = { objective() { throw new Error('no data'); } };`);
  const { status, stderr } = await smcut('check district.json --module broken.cjs');
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: broken\.cjs: .*no data.*Ana Adler → /);
});

test('siblings by school and by activity', async () => {
  expect(await json('siblings district.json')).toMatchObject({
    by: 'school',
    groups: 10,
    together: 2,
    baseline: 0,
  });
  expect(await json('siblings district.json --by activity')).toMatchObject({ together: 3, optimal: true });
});

test('the integer solver ships in the bundle, and a time limit gives the best found', async () => {
  await smcut('generate irving-leather --students 32 --families 10 --activities 3 --out hard.json');
  const proved = await json('siblings hard.json --by activity');
  expect(proved).toMatchObject({ method: 'integer-program', optimal: true, bound: proved.together });
  const hurried = await json('siblings hard.json --by activity --time-limit 0.000001');
  expect(hurried.optimal).toBe(false);
  expect(hurried.together).toBeLessThanOrEqual(proved.together);
  expect(hurried.bound).toBeGreaterThanOrEqual(proved.together);
});

test('a first round is planned, evaluated and followed by its second', async () => {
  const plan = await json('two-stage district.json --baselines --scenario 4 --out first.csv');
  expect(plan.value).toBeLessThan(plan.baselines.firstStageOnly);
  expect(await json('two-stage district.json --evaluate first.csv')).toMatchObject({
    given: true,
    value: plan.value,
  });
  expect((await json('reassign district.json --from first.csv --scenario 4')).matching).toEqual(
    plan.secondStage.matching,
  );
  expect(
    await json('reassign district.json --from first.csv --absent-student "Ana Adler" --capacity Dunmore=1'),
  ).toMatchObject({ left: ['Ana Adler'], matched: 34 });
});

test('a sample gives the same answer on one thread and on two', async () => {
  const line =
    'two-stage district.json --leave-students 0.1 --leave-schools 0.1 --samples 30000 --fresh-samples 100';
  expect(await json(`${line} --threads 2`)).toEqual(await json(`${line} --threads 1`));
});

test('experiment writes a table and a chart', async () => {
  const { points } = await json(
    'experiment --size 10 --samples 50 --fresh-samples 50 --lambda 1/2,1 --out chart.svg --out table.csv',
  );
  expect(points.map(({ lambda }: { lambda: number }) => lambda)).toEqual([0.5, 1]);
  expect(read('chart.svg')).toMatch(/^<svg[^>]* xmlns=/);
  expect(read('table.csv')).toContain(`0.5,twoStage,${points[0].twoStage.value},`);
});

test.each(['utf8', 'utf16le'] as const)('mincut reads DIMACS in %s', async (encoding) => {
  write(
    'network.max',
    Buffer.from('\ufeffp max 3 2\r\nn 1 s\r\nn 3 t\r\na 1 2 5\r\na 2 3 1.5\r\n', encoding),
  );
  expect(await json('mincut network.max --flow')).toMatchObject({
    value: 1.5,
    sourceSide: [1, 2],
    flow: [1.5, 1.5],
  });
});

test.each(['tables/', 'problem.xlsx', 'problem.yaml'])('convert to %s loses nothing', async (name) => {
  await smcut(`convert district.json --out ${name}`);
  expect(await json(`convert ${name}`)).toEqual(JSON.parse(read('district.json')));
});

test('a lottery is announced, and saved on request', async () => {
  write('preferences.csv', 'student,school\nana,north\nben,north\n');
  write('schools.csv', 'school,capacity\nnorth,1\n');
  const { lottery, matching } = await json(
    'solve --preferences preferences.csv --schools schools.csv --seed 7 --save-lottery draw.csv',
  );
  expect(lottery).toEqual({ tieBreak: 'single', seed: 7 });
  expect(read('draw.csv')).toContain(
    `student,${matching.find(({ school }: { school: unknown }) => school).student},1,`,
  );
});

test('validate and schema describe a problem', async () => {
  expect(await json('validate district.json')).toMatchObject({
    acceptablePairs: 432,
    siblingGroups: 10,
    scenarios: 4,
  });
  expect(JSON.parse((await smcut('schema')).stdout).required).toEqual(['students', 'schools']);
});

test('verify checks a result in the stage that it is for', async () => {
  const students = ['ana', 'ben'].map((id) => ({ id, preferences: ['north'] }));
  const schools = [{ id: 'north', capacity: 1, priorities: ['ana', 'ben'] }];
  const twoStage = { firstStage: { absentStudents: ['ana'] }, scenarios: [{ absentSchools: ['north'] }, {}] };
  write('late.json', JSON.stringify({ students, schools, twoStage }));
  await json('two-stage late.json --out first.json');
  await json('reassign late.json --from first.json --scenario 1 --out second.json');
  expect((await json('verify late.json --matching first.json')).stable).toBe(true);
  expect((await json('verify late.json --matching second.json')).stable).toBe(true);
  expect((await json('verify late.json --matching first.json --scenario 2', 1)).stable).toBe(false);
});

test('a counterexample is a problem file that check refutes, and solve takes a module', async () => {
  write(
    'worst.mjs',
    'export const objective = (s) => -Math.max(...s.market.students.map((id) => s.rankOf(id)));',
  );
  expect((await smcut('hunt --module worst.mjs --out small.json')).status).toBe(1);
  const { status, stdout, stderr } = await smcut('check small.json --module worst.mjs --json');
  expect([status, stderr]).toEqual([1, '']);
  expect(JSON.parse(stdout).certificate).toEqual(JSON.parse(read('small.json')).certificate);
  write('gus.mjs', "export const objective = (s) => -s.rankOf('Gus Diaz');");
  expect((await json('solve district.json --module gus.mjs')).module).toMatchObject({
    value: -4,
    proved: true,
  });
  expect((await smcut('solve district.json --budget 5')).stderr).toContain('need --module');
});

test('each round of a tree follows from the one before, and is verified at its own node', async () => {
  const scenarios = [{ scenarios: [{}, { absentSchools: ['Dunmore'] }] }];
  write('tree.json', JSON.stringify({ ...JSON.parse(read('district.json')), twoStage: { scenarios } }));
  const plan = await json('two-stage tree.json --scenario 1.2 --out first.csv');
  await smcut('reassign tree.json --from first.csv --scenario 1 --out second.csv');
  const third = await json('reassign tree.json --from second.csv --scenario 1.2 --out third.json');
  expect(third.matching).toEqual(plan.secondStage.matching);
  const { status, stderr } = await smcut('verify tree.json --matching third.json');
  expect([status, stderr]).toEqual([0, expect.stringContaining('scenario 1.2')]);
});
