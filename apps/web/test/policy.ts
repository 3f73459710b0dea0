import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPolicy } from '@smcut/jobs';
import { expect, test } from 'vitest';
import type { Open } from './driver.js';
import { choices, exported, office, register, rule, state, tallies } from './office.js';
import { alert, expectCommandsToAgree, expectSound, savedPolicy, seats } from './steps.js';

const WHOLE = `priority:
  - tiers:
      - { name: In the zone, if: student.zone = school.zone }
      - { name: Near, if: distance < 5 and not student.low_income }
  - highest: 25 * student.low_income + student.exam
eligible:
  - { name: Passed, at: school.id = "Alder", if: student.exam >= 50 }
reserves:
  - { name: Low income, if: student.low_income, seats: 50% }
guarantee: student.current_school
fallback: { lowest: distance }
lottery: { tieBreak: multiple, seed: 3 }
forbidden:
  - { student: s4, school: Cedar }
`;

const RELEASED = join(import.meta.dirname, 'released');
const SECOND_RELEASE = [
  'ana: north',
  'ben: north',
  'cy: north',
  'dee: no seat',
  'eve: declined',
  'fay: south',
];

export function testPolicy(open: Open) {
  test('goes from two exports, through a policy, a reload and a mistaken decline, to later rounds', async () => {
    const app = await office(open);
    await app.click('Add an order by number');
    await state(app, 'Priority 1', { Column: 'Student’s Exam', Order: 'Highest first' });
    await app.click('Add a condition');
    await state(app, 'Priority 2', { Column: 'Student’s Zone', Name: 'Lives in the zone' });
    await app.click('Move up: Priority 2');
    expect(await app.page.evaluate(() => document.activeElement?.ariaLabel)).toBe('Move down: Priority 1');
    expect(await tallies(app)).toEqual(['Holds for 6 of 11 applications', 'Known for 11 of 11 applications']);
    await app.reload();
    expect(await savedPolicy(app)).toEqual({
      priority: [
        { name: 'Lives in the zone', if: 'student.zone = school.zone' },
        { highest: 'student.exam' },
      ],
    });

    await app.go('The result');
    await app.enter('Search students and schools', 'nunez');
    expect(await seats(app)).toEqual(['s1 (Ana Núñez): Alder']);
    await app.enter('Search students and schools', '');
    await app.click('Open Alder');
    expect(await app.field('Waiting list').innerText()).toMatch(/s3\s+Cy Lund/);
    await app.click('Explain s2');
    expect(await app.card('Every student').innerText()).toContain('Lives in the zone');

    await app.go('Changes');
    await app.decline('Ben Ito');
    expect(await alert(app)).toContain('2 students are called "Ben Ito"');
    await app.decline('ana nunez');
    await app.click('Make the offers of round 2');
    expect(await seats(app)).toContain('s3 (Cy Lund): Alder new offer');
    await app.field('Student who did not mean to decline').fill('Ana Núñez');
    await app.click('Take back the decline');
    const fate =
      /Ana Núñez.*the seat at Alder has gone to someone else, who keeps it. They are first on its waiting list/;
    expect(await app.card('Once this round is made').innerText()).toMatch(fate);
    await expectSound(app, 'a decline to take back');
    await app.click('Make the offers of round 3');
    expect(await app.card('Declines taken back').innerText()).toMatch(fate);
    expect(await seats(app)).toContain('s3 (Cy Lund): Alder');

    await app.field('Paste a list').fill('Eve Park');
    await app.click('Add the list');
    await app.click('Make the offers of round 4');
    expect(await seats(app)).toContain('s1 (Ana Núñez): Alder new offer');
    await expectCommandsToAgree(app, 4);
  });

  test('builds every kind of rule with menus', async () => {
    const app = await office(open);
    await app.click('Add tiers');
    await state(app, 'Tier 1', { Column: 'Student’s Low income' });
    await app.click('Add a tier');
    await state(app, 'Tier 2', { Column: 'Distance in km', Value: '2' });
    await app.click(rule(app, 'Tier 2').getByRole('button', { name: 'Add a part' }));
    await state(app, 'Tier 2', {
      Column: 'Student’s Zone',
      'Compared with': 'this value',
      Value: 'South',
      'Joined by': 'or',
    });
    await app.click('Add a requirement');
    await state(app, 'Requirement 1', {
      Column: 'Student’s Exam',
      Value: '50',
      'Applies at': 'The schools where…',
    });
    await app.click('Add a reserve');
    await state(app, 'Reserve 1', {
      Column: 'Student’s Low income',
      Test: 'is no',
      'Seats at each school': '1',
    });
    for (const part of ['Add a guarantee', 'Add a fallback']) await app.click(part);
    expect(await savedPolicy(app)).toEqual({
      priority: [
        {
          tiers: [
            { name: 'Low income', if: 'student.low_income' },
            {
              name: 'Distance in km is under 2 or Zone is South',
              if: 'distance < 2 or student.zone = "South"',
            },
          ],
        },
      ],
      eligible: [{ name: 'Exam is at least 50', if: 'student.exam >= 50', at: 'school.id = "Alder"' }],
      reserves: [{ name: 'Low income is no', if: 'not student.low_income', seats: 1 }],
      guarantee: 'student.current_school',
      fallback: { lowest: 'distance' },
    });
    expect((await tallies(app)).map((text) => text.match(/\d+/g)?.join('/'))).toEqual([
      '3/11',
      '6/11',
      '5/6',
      '8/11',
      '1/11',
    ]);
    await app.go('The result');
    expect((await seats(app)).join()).toMatch(/s3 \(Cy Lund\): Cedar fallback/);
    await app.go('Your rules');
    await app.click('Remove: Reserve 1');
    await state(app, 'Requirement 1', { Value: '55' });
    await app.go('The result');
    expect(await seats(app)).toContain('s6 (Ben Ito): Birch guaranteed');
  });

  test('starts rules on a form’s likely columns, names them in its words, and marks the columns as used', async () => {
    const app = await open();
    await app.upload({
      'form.csv':
        'Email,Name,1st choice,2nd choice,Your zone?,Distance (km)\na@example.org,ana,north,south,A,1\nb@example.org,ben,north,south,B,2\n',
      'schools.csv': 'school,seats,Zone\nnorth,1,B\nsouth,1,A\n',
    });
    await app.go('Your rules');
    for (const part of ['Add a condition', 'Add an order by number']) await app.click(part);
    expect((await savedPolicy(app)).priority).toEqual([
      { name: 'Same Zone as the school', if: 'student.your_zone = school.zone' },
      { lowest: 'student.distance_km' },
    ]);
    await state(app, 'Priority 1', { Name: 'Local', Test: 'is not' });
    expect((await savedPolicy(app)).priority?.[0].name).toBe('Local');
    await app.go('Your data');
    expect(await app.field('Role of Your zone?').inputValue()).toBe('In your rules');
    expect(await app.field('Role of Email').inputValue()).toBe('Not used');
  });

  test('keeps what the menus cannot show, and tells a fault at its rule', async () => {
    const app = await office(open, WHOLE);
    const { policy } = await readPolicy({ name: 'rules.yaml', bytes: Buffer.from(WHOLE) });
    expect(await savedPolicy(app)).toEqual(policy);
    await app.enter('Measure as text', '2 * student.exan');
    expect(await rule(app, 'Priority 2').innerText()).toContain('did you mean student.exam?');
    await app.reload();
    await app.enter('Measure as text', '2 * student.exam');
    await app.enter('Forbidden', '[{ student: s4 }]');
    expect(await alert(app)).toContain('"school" is missing');
    await app.enter('Forbidden', '[{ student: s3, school: Cedar }]');
    await app.click('Remove: Priority 1');
    expect(await savedPolicy(app)).toEqual({
      ...policy,
      priority: [{ highest: '2 * student.exam' }],
      forbidden: [{ student: 's3', school: 'Cedar' }],
    });

    await app.upload({ 'old.yaml': 'lottery: { seed: 1 }\nprioritty: []\n' }, 'Open a policy…');
    expect(await alert(app)).toMatch(/old.yaml, line 2.*did you mean "priority"/);
    await app.drop({ 'other.yaml': 'priority:\n  - { name: Top marks, if: student.exam > 100 }\n' });
    expect(await app.text()).toMatch(/"Top marks" holds for nobody[^]*Holds for 0 of 11/);
    await app.go('The result');
    expect(await app.text()).toContain('check 1 point under Your rules');
  });

  test('takes a lone policy neither into the example nor, unasked, into work with rounds', async () => {
    const app = await open();
    const file = { 'rules.yaml': 'improve: true' };
    await app.drop(file);
    expect(await alert(app)).toContain('Open your own files first');
    await app.drop(exported);
    await app.go('Changes');
    await app.decline('s1');
    await app.click('Make the offers of round 2');
    await app.drop(file);
    await app.click('Drop the later rounds, and use from round 1');
    await app.go('Your rules');
    expect(await savedPolicy(app)).toEqual({ improve: true });
  });

  test('places a late applicant by the same rules, and says whose application changed', async () => {
    const app = await office(open, WHOLE);
    await app.go('Changes');
    await app.decline('s1');
    await app.click('Make the offers of round 2');
    await app.upload(
      { 'later.csv': choices.replace('\n', '\n2/2/2026 9:00,s0,Alder,Birch\n') },
      'Open the newer file…',
    );
    await app.choose('File to replace', 'students.csv');
    await app.upload(
      { 'register.csv': `${register.replace('no,40', 'no,75')}s0,Flo Nagy,North,no,99,,52.00,4.01\n` },
      'Open the newer file…',
    );
    expect(await app.card('Next round').innerText()).toMatch(
      /1 late applicant: s0 \(Flo Nagy\)[^]*1 student has changed: s3 \(Cy Lund\)/,
    );
    await app.field('Paste a list').fill('name,accepted\nAna Núñez,yes');
    await app.click('Add the list');
    await app.click('Take back 1 decline');
    await app.click('Make the offers of round 3');
    expect(await app.text()).toContain('1 earlier applicant: s3 (Cy Lund)');
    await expectCommandsToAgree(app, 3);
  });

  test('gives a seat back that is still free, and asks before it withdraws an offer', async () => {
    const app = await open();
    await app.upload({
      'choices.csv': 'student,choice 1,tier\nana,north,1\nben,north,2\ncy,south,1\n',
      'schools.csv': 'school,seats\nnorth,1\nsouth,1\n',
    });
    await app.go('Changes');
    for (const student of ['ana', 'cy']) await app.decline(student);
    await app.click('Make the offers of round 2');
    await app.click('Take back round 2');
    expect(await app.page.getByRole('dialog').innerText()).toContain('This withdraws 1 offer: ben.');
    await expectSound(app, 'taking back a round');
    await app.click('Cancel');
    for (const student of ['ben', 'cy']) {
      await app.field('Student who did not mean to decline').fill(student);
      await app.click('Take back the decline');
      if (student === 'ben') expect(await alert(app)).toContain('has no decline to take back');
    }
    await app.click('Make the offers of round 3');
    expect(await app.text()).toContain('cy: the seat at south is free, and is theirs again.');
    expect(await seats(app)).toEqual(['ana: declined', 'ben: north', 'cy: south decline taken back']);
  });

  test('offers waivers with their price, and by consent only where the data have it', async () => {
    const app = await office(open);
    const ways = () => app.card('How seats are given').locator('.option label').allInnerTexts();
    expect(await ways()).toEqual([
      'Deferred acceptance',
      'Waivers by everyone',
      'Best allocation, whatever the priorities',
    ]);
    await app.begin({
      'choices.csv': 'student,choice 1,choice 2,choice 3\nana,B,A,\nben,A,B,\ncy,A,C,\n',
      'priorities.csv': 'school,choice 1,choice 2,choice 3\nA,ana,cy,ben\nB,ben,ana,\nC,cy,,\n',
      'students.csv': 'student,consent\nana,no\nben,no\ncy,yes\n',
      'schools.csv': 'school,seats\nA,1\nB,1\nC,1\n',
    });
    await app.go('Your rules');
    expect(await app.card('How seats are given').innerText()).toMatch(
      /by those who consent[^]*The price:.*truthful list is not always best[^]*2 students better off, none worse/,
    );
    await app.click(app.field('Waivers by those who consent'));
    await app.choose('Nobody worse off than without waivers', 'Yes');
    await app.go('The result');
    expect(await seats(app)).toEqual(['ana: B', 'ben: A', 'cy: C']);
    await app.click('Explain cy');
    expect(await app.card('Every student').innerText()).toContain('as you had consented');
    await app.go('Changes');
    await app.decline('ben');
    await app.click('Make the offers of round 2');
    await expectCommandsToAgree(app, 2);
  });

  test('opens the work that was saved, or kept in the browser, before there were policies', async () => {
    const app = await open();
    const expectAsItWas = async () => {
      await app.go('Changes');
      expect((await seats(app)).map((seat) => seat.replace(/ (with|reserved) .*/, ''))).toEqual(
        SECOND_RELEASE,
      );
      expect(await app.page.getByRole('alert').count()).toBe(0);
      await app.go('Your rules');
      expect(await savedPolicy(app)).toEqual({
        lottery: { tieBreak: 'multiple', seed: 5 },
        reserveRule: 'over-and-above',
        siblingPriority: true,
        by: 'school',
        keepTiers: 1,
      });
    };
    await app.upload({ 'work.zip': readFileSync(join(RELEASED, 'work-2.zip')) });
    await expectAsItWas();
    await app.upload(exported).then(() => app.click('Start afresh from here'));

    await app.page.evaluate(
      async (text) => {
        const opening = indexedDB.open('smcut /');
        await new Promise((resolve) => (opening.onsuccess = resolve));
        const records = opening.result.transaction('records', 'readwrite').objectStore('records');
        for (const [key, value] of JSON.parse(text) as [IDBValidKey, unknown][])
          records.put(typeof value === 'string' ? new TextEncoder().encode(value).buffer : value, key);
        await new Promise((resolve) => (records.transaction.oncomplete = resolve));
        opening.result.close();
      },
      readFileSync(join(RELEASED, 'kept-1.json'), 'utf8'),
    );
    await app.reload();
    await expectAsItWas();
    await app.click('Undo making round 2');
    expect(await app.field('Lottery seed').inputValue()).toBe('5');
  });

  test.each([
    ['light', 1280],
    ['dark', 340],
  ] as const)(
    'fits with every rule, and axe-core finds nothing serious: %s, %i wide',
    async (colorScheme, width) => {
      const app = await office(open, WHOLE, { colorScheme, width });
      await expectSound(app, 'every rule');
      await app.enter('Measure as text', 'student.');
      await expectSound(app, 'a faulty rule');
    },
  );
}
