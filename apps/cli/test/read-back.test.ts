// What one command writes, the next must understand without being told again.
import { describe, expect, test } from 'vitest';
import { json, read, smcut, write } from './shell.js';

const save = (name: string, problem: object): void => write(name, JSON.stringify(problem));
const wanting = (school: string, ...ids: string[]) => ids.map((id) => ({ id, preferences: [school] }));

describe.each(['csv', 'xlsx', 'json'])('a result in %s', (format) => {
  const [first, second] = [`first.${format}`, `second.${format}`];

  test('keeps its reserve rule', async () => {
    // Ana meets the minimum, which would give Dee's seat to Ben. Over and above, it goes to Eve.
    const ids = ['ana', 'ben', 'cy', 'dee', 'eve'];
    const students = wanting('north', ...ids).map((student) => ({
      ...student,
      groups: ['ana', 'dee', 'eve'].includes(student.id) ? ['near'] : [],
    }));
    const north = { id: 'north', capacity: 2, priorities: ids, reserves: [{ group: 'near', seats: 1 }] };
    save('city.json', { students, schools: [north] });
    await json(`solve city.json --reserve-rule over-and-above --out ${first}`);
    expect(await json(`verify city.json --matching ${first}`)).toMatchObject({ stable: true });
    const filled = await json(`fill city.json --from ${first} --decline dee --out ${second}`);
    expect(filled.offers).toMatchObject([{ student: 'eve' }]);
    expect(await smcut(`verify city.json --matching ${second} --reserve-rule minimum`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('was made with --reserve-rule over-and-above, and not minimum'),
    });
  });

  test('keeps its sibling priority and its kept tiers', async () => {
    const students = [
      { id: 'ana', preferences: ['upper'], tier: 2, lottery: 1 },
      { id: 'ben', preferences: ['lower'], tier: 1, lottery: 2 },
      { id: 'cy', preferences: ['lower'], tier: 1, lottery: 3 },
      { id: 'dee', preferences: ['lower'], tier: 2, lottery: 4 },
      { id: 'eve', preferences: ['lower'], tier: 2, lottery: 5 },
    ];
    const schools = ['upper', 'lower'].map((id) => ({ id, capacity: 1, activity: 'hill' }));
    save('city.json', { students, schools, siblings: [['ana', 'eve']] });
    await json(`solve city.json --sibling-priority --keep-tiers 1 --out ${first}`);
    const next = await json(`fill city.json --from ${first} --decline ben --waitlists --out ${second}`);
    expect(next.schools[1]).toMatchObject({ admitted: ['cy'], waiting: ['eve', 'dee'] });
    const { choices } = await json(`explain city.json --matching ${second} --student eve`);
    expect(choices).toMatchObject([{ claimFrom: 'ana', waiting: 1 }]);
    const plain = await json(`fill city.json --from ${second} --decline cy --no-sibling-priority`);
    expect(plain.offers).toMatchObject([{ student: 'dee' }]);
    await json(`fill city.json --from ${second} --decline cy --out third.csv`);
    expect(read('third.csv')).toMatch(/sibling-priority=activity; keep-tiers=1[^]*eve,lower/);
    expect(await json('verify city.json --matching third.csv')).toMatchObject({
      stable: true,
      policy: { siblingPriority: true, keepTiers: 1 },
    });
    await json('verify city.json --matching third.csv --no-sibling-priority', 1);
    await json(`verify city.json --matching ${first} --sibling-priority`);
  });

  test('says that it used the ties', async () => {
    const students = [{ id: 'ana', preferences: [['north', 'south']] }, ...wanting('north', 'ben', 'cy')];
    save('city.json', { students, schools: ['north', 'south'].map((id) => ({ id, capacity: 1 })) });
    const city = 'city.json --tie-break listed';
    await json(`solve ${city} --improve --out ${first}`);
    expect(await json(`explain ${city} --matching ${first} --student ben`)).toMatchObject({
      byTies: { from: null },
    });
    await json(`fill ${city} --from ${first} --decline cy --out ${second}`);
    expect(await smcut(`verify ${city} --matching ${second}`)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('ties left as ties'),
    });
    expect((await smcut(`reassign ${city} --from ${first}`)).stderr).toContain('used the ties');
  });

  test('outlives the row of a student who declined', async () => {
    const students = wanting('north', 'ana', 'ben', 'cy', 'dee');
    const schools = [{ id: 'north', capacity: 1 }];
    save('may.json', { students: students.map((student, lottery) => ({ ...student, lottery })), schools });
    save('june.json', { students: students.slice(1), schools });
    await json(`solve may.json --out ${first}`);
    expect((await smcut(`fill june.json --from ${first}`)).stderr).toMatch(
      /unknown student "ana"; if they have left, mark them as "declined"/,
    );
    await json(`fill may.json --from ${first} --decline ana --capacity north=2 --out ${second}`);
    const third = await json(`fill june.json --from ${second} --decline ben`);
    expect(third.matching).toMatchObject([{ school: null }, { school: 'north' }, { school: 'north' }]);
  });
});

const ranked = (...ids: string[]) => ({
  students: ids.map((id) => ({ id, preferences: ['north', 'south'] })),
  schools: ['north', 'south'].map((id) => ({ id, capacity: 1, priorities: ids })),
});

test('fill and verify go on from what reassign was told', async () => {
  save('city.json', ranked('ana', 'ben', 'cy'));
  await json('solve city.json --out first.csv');
  await json(
    'reassign city.json --from first.csv --absent-student ana --absent-school south --out next.json',
  );
  expect(await json('fill city.json --from next.json')).toMatchObject({ offers: [], lateApplicants: [] });
  expect(await json('verify city.json --matching next.json')).toMatchObject({ stable: true });
});

test('fill takes the seats of the last round of a history', async () => {
  const wider = { capacities: [{ school: 'north', capacity: 2 }], scenarios: [{}] };
  save('city.json', { ...ranked('ana', 'ben', 'cy'), twoStage: { scenarios: [wider] } });
  await json('solve city.json --out first.csv');
  await json('reassign city.json --from first.csv --scenario 1.1 --out third.json');
  expect(await json('fill city.json --from third.json')).toMatchObject({ offers: [], capacities: [] });
});

test('the waiting lists of a round have the claims that its offers gave', async () => {
  const students = [...wanting('upper', 'ana', 'ben'), ...wanting('lower', 'cy', 'dee', 'eve')];
  const schools = ['upper', 'lower'].map((id) => ({ id, capacity: 1, activity: 'hill' }));
  save('city.json', { students, schools, siblings: [['ben', 'eve']] });
  await json('solve city.json --tie-break listed --sibling-priority --out first.csv');
  const next = await json('fill city.json --tie-break listed --from first.csv --decline ana --waitlists');
  expect(next.schools[1].waiting).toEqual(['eve', 'dee']);
});

test('explain takes a round that freed a seat which a student likes no better', async () => {
  const { students, schools } = ranked('ana', 'ben');
  save('city.json', { students: [students[0], { id: 'ben', preferences: [['north', 'south']] }], schools });
  const city = 'city.json --tie-break listed';
  await json(`solve ${city} --out first.csv`);
  await json(`fill ${city} --from first.csv --decline ana --out second.csv`);
  const { choices } = await json(`explain ${city} --matching second.csv --student ben`);
  expect(choices).toMatchObject([{ status: 'lower' }, { status: 'placed' }]);
});

test('explain gives no cut-off that a student beats, at a school that has shrunk', async () => {
  const north = { id: 'north', capacity: 1, priorities: ['ana', 'ben', 'cy'] };
  const reserved = { ...north, reserves: [{ group: 'near', seats: 0 }] };
  save('city.json', { students: wanting('north', 'ana', 'ben', 'cy'), schools: [reserved] });
  write('first.csv', 'student,school\nana,north\ncy,north\n');
  await json('fill city.json --from first.csv --capacity north=1 --out second.csv');
  const { choices } = await json('explain city.json --matching second.csv --student ben');
  expect(choices).toMatchObject([{ status: 'offers-stand' }]);
});

test('explain says when a matching is of one stage', async () => {
  const twoStage = { firstStage: { absentStudents: ['ana'] }, scenarios: [{}] };
  save('city.json', { ...ranked('ana', 'ben'), twoStage });
  const { stderr } = await smcut('two-stage city.json --shock-factor 2 --out first.json');
  expect(stderr).toContain('--shock-factor has no effect without --shock-rate');
  expect((await smcut('explain city.json --matching first.json --all')).stderr).toContain('of one stage');
});

test('a remark under "made with" is warned of, and does no harm', async () => {
  save('city.json', ranked('ana', 'ben'));
  write('seats.csv', 'student,school,made with\nana,north,love\nben,south,\n');
  expect(await smcut('verify city.json --matching seats.csv')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('ignored "love"'),
  });
});
