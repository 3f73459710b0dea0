// What form tools and offices write, in several languages.
import { describe, expect, test } from 'vitest';
import { readChanges, readMatching } from '../src/index.js';
import { file, read, refusal } from './support.js';

const schools = 'school,capacity\nOak,2\nElm,2\nAsh,2\n';
const form = (text, more = {}) => ({ 'schools.csv': schools, 'preferences.csv': text, ...more });
const lists = async (text, options = {}) => (await read(form(text), options)).preferences;
const latest = { latest: true };
const three = 'student,choice 1,choice 2\nAda,Oak,Elm\nBo,Oak,Elm\nCy,Oak,Elm\n';

describe("the schools' lists", () => {
  test.each(['Cy; Ada; Bo', 'Cy/Ada/Bo', 'Cy - Ada - Bo', 'Cy、Ada、Bo', '1. Cy 2. Ada 3. Bo'])(
    'written as %s are asked about, and are no activity',
    async (cell) => {
      const files = form(three, { 'schools.csv': `Schule,Plätze,Liste\nOak,1,${cell}\nElm,1,${cell}\n` });
      expect(await refusal(files)).toContain('"Liste" holds lists of students');
      expect((await read(files, { columns: { Liste: 'list' } })).priorities.Oak).toEqual(['Cy', 'Ada', 'Bo']);
    },
  );

  test('of small numbers are asked about under headers that count', async () => {
    const files = form('student,choice 1\n1,Oak\n2,Oak\n3,Oak\n', {
      'schools.csv': 'school,capacity,k1,k2,k3\nOak,1,3,1,2\n',
    });
    expect(await refusal(files)).toContain('"k1", "k2", "k3" hold students');
    const columns = { k1: 'choice', k2: 'choice', k3: 'choice' };
    expect((await read(files, { columns })).priorities.Oak).toEqual(['3', '1', '2']);
  });

  test('in a file of an unknown name are asked about, and a result is not', async () => {
    const text = 'hospital,rol\nOak,Cy;Ada;Bo\nElm,Bo;Cy\n';
    expect(await refusal(form(three, { 'rol.csv': text }))).toContain('name it "priorities"');
    expect((await read(form(three, { 'priorities.csv': text }))).priorities.Elm).toEqual(['Bo', 'Cy']);
    const result = { 'rooms.csv': 'hospital,placed\nOak,Ada;Bo\nElm,Cy\n' };
    expect((await read(form(three, result))).notes).toContain('did not read rooms.csv');
  });
});

describe('choices', () => {
  test.each([
    ['Name,Aktuelle Schule,Erstwunsch,Zweitwunsch', 'Ash,Oak,Elm'],
    ['Alumno,Colegio,Primera opción,Segunda opción', 'Ash,Oak,Elm'],
    ['Élève,Premier choix,Deuxième choix,À éviter', 'Oak,Elm,Ash'],
    ['Name,Erste Wahl,Zweite Wahl (falls die erste nicht geht)', 'Oak,Elm'],
    ['氏名,第二希望,第一希望', 'Elm,Oak'],
    ['Name,Wahl [Elm],Wahl [Oak]', '2. Wahl,1. Wahl'],
    ['Nombre,Elige [Elm],Elige [Oak]', 'Segunda opción,Primera opción'],
    ['Name,Ranking,Visited [Oak],Visited [Elm]', 'Oak;Elm,no,yes'],
  ])('under %s', async (headers, cells) =>
    expect(await lists(`${headers}\nAda,${cells}\nBo,${cells}\n`)).toEqual({
      Ada: ['Oak', 'Elm'],
      Bo: ['Oak', 'Elm'],
    }),
  );

  test('one without a number is asked about, and can be added by itself', async () => {
    const text = 'student,choice 1,choice 2,Backup\nAda,Oak,Elm,Ash\n';
    expect(await refusal(form(text))).toContain('give it the role choice or ignored');
    expect((await lists(text, { columns: { Backup: 'choice' } })).Ada).toEqual(['Oak', 'Elm', 'Ash']);
    expect((await lists(text, { columns: { Backup: 'ignored' } })).Ada).toEqual(['Oak', 'Elm']);
  });

  test('a column for each day is no ranking', async () => {
    const text = 'student,Monday,Tuesday\nAda,Oak,Elm\nBo,Oak,Ash\n';
    expect(await refusal(form(text))).toContain('"Monday" could be a period');
    expect((await lists(text, { preferencesLayout: 'wide' })).Ada).toEqual(['Oak', 'Elm']);
  });
});

describe('a survey', () => {
  test.each([
    'Name,Oak,Elm\nAda,WAHR,FALSCH\nBo,FALSCH,WAHR\n',
    'Name,Oak,Elm\nAda,はい,いいえ\nBo,いいえ,はい\n',
    'Name,Oak,Elm\nAda,Oak,\nBo,,Elm\n',
    'Name,Would you attend Oak?,Interested: Elm\nAda,Yes please,No thanks\nBo,No,Yes\n',
  ])('%j', async (text) => expect(await lists(text)).toEqual({ Ada: ['Oak'], Bo: ['Elm'] }));

  test('names its own schools', async () =>
    expect(
      (await read({ 'survey.csv': 'Name,Oak,Elm\nAda,Yes,No\nBo,No,Yes\n' }, { seats: 1 })).preferences,
    ).toEqual({ Ada: ['Oak'], Bo: ['Elm'] }));

  test('with a misspelt school is refused', async () =>
    expect(await refusal(form('Name,Oak,Elm,Ashh\nAda,Yes,No,Yes\n'))).toContain('did you mean "Ash"'));
});

describe('who sent a form', () => {
  test.each(['Name des Kindes,Vorname des Kindes', 'Surname,Given names', 'Name,Christian name', '성,이름'])(
    'is both halves of %s',
    async (headers) => {
      for (const [top, cells] of [
        ['choice 1,choice 2', 'Oak,Elm'],
        ['Oak,Elm', '1,2'],
      ]) {
        const text = `${headers},${top}\nHolm,Ada,${cells}\nHolm,Bo,${cells}\nEk,Ada,${cells}\n`;
        expect(Object.keys(await lists(text, latest))).toEqual(['Ada Holm', 'Bo Holm', 'Ada Ek']);
      }
    },
  );

  test('is a code before the names, under any header', async () =>
    expect(
      Object.keys(await lists('Legajo,Nombres,Apellidos,choice 1\n11,Ada,Holm,Oak\n12,Ada,Ek,Elm\n')),
    ).toEqual(['11', '12']));

  test.each([
    ['Correo electrónico,Nombre', 'a@example.org,Ada Holm', 'b@example.org,Bo Ek'],
    ['Email,Name,Name2', 'anonymous,,Ada Holm', 'anonymous,,Bo Ek'],
    ['Email,Name,First name,Last name', 'anonymous,,Ada,Holm', 'anonymous,,Bo,Ek'],
  ])('is not the number of a response beside %s', async (headers, ada, bo) => {
    const text = `Id,Inicio,Fin,${headers},Opción 1,Opción 2
1,3/2/26 9:00,3/2/26 11:30,${ada},Oak,Elm
2,3/2/26 10:00,3/2/26 10:05,${ada},Elm,Oak
3,3/2/26 10:00,3/2/26 10:05,${bo},Elm,Ash`;
    expect(await refusal(form(text))).toContain('"Ada Holm" appears twice');
    expect(await lists(text, latest)).toEqual({ 'Ada Holm': ['Oak', 'Elm'], 'Bo Ek': ['Elm', 'Ash'] });
  });

  const twice = (header, one, other) =>
    `Timestamp,${header},choice 1,choice 2\n2026-03-01 10:00,${one},Oak,Elm\n2026-03-02 10:00,${other},Elm,Oak\n`;
  test.each([
    ['Klasse', '5a', '5b'],
    ['Syntymäaika', '01.02.2015', '03.04.2015'],
    ['Matrikelnummer', '123456', '234567'],
    ['E-Mail-Adresse', 'a@example.org', 'b@example.org'],
    ['Parent', 'Jo Holm', 'Al Holm'],
    ['Lukukausi', '1', '2'],
    ['Which one are you signing up for?', 'Session A', 'Session B'],
  ])('is in doubt where two differ in %s', async (header, one, other) => {
    const text = twice(`Name,${header}`, `Ada,${one}`, `Ada,${other}`);
    expect(await refusal(form(text), latest)).toContain(`differ in "${header}"`);
    expect(await lists(text, { ...latest, columns: { [header]: 'ignored' } })).toEqual({
      Ada: ['Elm', 'Oak'],
    });
  });

  test.each([
    ['Name,Kommentar', 'Ada,bitte', 'Ada,danke'],
    ['Name,How sure are you?', 'Ada,3', 'Ada,5'],
    ['Name', 'Ada Holm', 'ada  holm'],
    ['Email,Name', 'z@example.org,Zoë Müller', 'z@example.org,Zoe Mueller'],
  ])('is one student under %s: %s and %s', async (...cells) => {
    expect(await refusal(form(twice(...cells)))).toContain('`latest`');
    expect(Object.values(await lists(twice(...cells), latest))).toEqual([['Elm', 'Oak']]);
  });

  test('is doubted aloud where a saved mapping ignores the difference', async () => {
    const mapping = { tables: [{ table: 'preferences', columns: [{ header: 'Klasse', role: 'ignored' }] }] };
    const { notes } = await read(form(twice('Name,Klasse', 'Ada,5a', 'Ada,5b')), { ...latest, mapping });
    expect(notes).toContain('differ in "Klasse", which `mapping` ignores');
  });

  test("is not a parent's address", async () => {
    const text = twice('Email,Vem gäller det?', 'p@example.org,Ada Holm', 'p@example.org,Cy Holm');
    expect(await refusal(form(text), latest)).toContain('that column the role student');
    const columns = { 'Vem gäller det?': 'student' };
    expect(Object.keys(await lists(text, { ...latest, columns }))).toEqual(['Ada Holm', 'Cy Holm']);
  });

  test('with one choice has no second choice in a second form', async () => {
    const text =
      'Timestamp,Name,school\n2026-03-01 10:00,Ada,Oak\n2026-03-01 11:00,Bo,Oak\n2026-03-01 12:00,Cy,Oak\n2026-03-02 10:00,Ada,Elm\n';
    expect(await refusal(form(text))).toContain('`latest`');
    expect((await lists(text, latest)).Ada).toEqual(['Elm']);
  });

  test("is not in doubt for a school's name beside tied ranks", async () =>
    expect(
      await lists('student,school,name,rank\nAda,Oak,Oak High,1\nAda,Elm,Elm High,1\nAda,Ash,Ash High,2\n'),
    ).toEqual({ Ada: [['Oak', 'Elm'], 'Ash'] }));
});

describe('timestamps', () => {
  const sentAt = (one, other) => `Horodateur,Name,choice 1\n"${one}",Ada,Oak\n"${other}",Ada,Elm\n`;
  test.each([
    ['2026/03/05 11:00:00 ص غرينتش+3', '2026/03/05 2:15:30 م غرينتش+3'],
    ['٢٠٢٦/٠٣/٠٥ ١١:٠٠', '٢٠٢٦/٠٣/٠٦ ١٠:٠٠'],
    ['2026年3月5日 11時00分', '2026年3月6日 10時00分'],
    ['2026/03/05 11:00:00 da manhã', '2026/03/05 2:00:00 da tarde'],
    ['5 mars 2026 à 11h00', '2 avril 2026 à 10h00'],
    ['5.3.2026 klo 9.00.00', '5.3.2026 klo 10.00.00'],
    ['05-Mar-26 11:00', '02-Apr-26 10:00'],
    ['13/03/2026', '14/03/2026'],
  ])('%s is before %s', async (earlier, later) =>
    expect((await lists(sentAt(later, earlier), latest)).Ada).toEqual(['Oak']),
  );

  test.each([
    ['26/04/02 11:00', '26/03/05 11:00'],
    ['3/6 10:00', '3/5 11:00'],
  ])('%s and %s are in doubt', async (one, other) =>
    expect(await refusal(form(sentAt(one, other)), latest)).toContain('do not tell which'),
  );

  test('after "#" are of a form that was struck out', async () =>
    expect(await lists(sentAt('2026-03-01 10:00', '#2026-03-02 10:00'))).toEqual({ Ada: ['Oak'] }));
});

test.each(['#Н/Д', '#YOK', 'k.A.', '<NA>', 'nej', 'なし', '99999', 'tuntematon'])(
  '%s is no family',
  async (cell) => {
    const rows = [cell, cell, 'F1', 'F1', 'F2', 'F3'].map((family, i) => `s${i},${family},Oak`);
    expect((await read(form(`student,family,choice 1\n${rows.join('\n')}`))).siblings).toEqual([
      ['s2', 's3'],
    ]);
  },
);

describe('groups', () => {
  const reserving = (group, header, ...cells) =>
    form(`student,${header},choice 1\n${cells.map((cell, i) => `s${i},${cell},Oak\n`).join('')}`, {
      'reserves.csv': `school,group,seats\nOak,${group},1\n`,
    });
  test.each([
    ['aid', 'aid', 'ja', 'nein'],
    ['aid', 'aid', 'yes', 'n/a'],
    ['aid', 'aid', '1.0', '0.0'],
    ['N', 'Zone', 'N', 'S'],
    ['NA', 'Land', 'NA', 'NO'],
  ])('seats for %s go by the column %s, with %s and %s', async (group, ...rest) => {
    const { students } = await read(reserving(group, ...rest));
    expect(students.map(({ groups = [] }) => groups.includes(group))).toEqual([true, false]);
  });

  test('an answer that is neither yes nor no is refused', async () =>
    expect(await refusal(reserving('aid', 'aid', 'yes', 'pending'))).toContain('"aid" has "pending"'));
});

describe('a table of schools', () => {
  test.each([
    'school,quota,capacity\nOak,aid,1\nOak,total,4\nElm,total,2\n',
    'school,track,capacity,notes\nOak,General education,3,a\nOak,aid,1,b\nElm,general,2,c\n',
    'capacity,quota,school\n3,allgemein,Oak\n1,aid,OAK\n2,allgemein,Elm\n',
    'id,school,quota,capacity\n1,Oak,regular,3\n2,Oak,aid,1\n3,Elm,regular,2\n',
    'school,category,seats\nOak,open,3\nOak,aid,1\nElm,open,2\n',
  ])('has quotas in %j', async (text) => {
    const found = await read({
      'vacancies.csv': text,
      'preferences.csv': 'student,group,choice 1\nAda,aid,Oak\n',
    });
    expect(found.schools.map(({ id, capacity, reserves }) => [id, capacity, reserves])).toEqual([
      ['Oak', 4, [{ group: 'aid', seats: 1 }]],
      ['Elm', 2, undefined],
    ]);
  });

  test('has none in its year groups', async () =>
    expect(
      await refusal(
        form(three, { 'schools.csv': 'school,year group,capacity\nOak,Y7,3\nOak,Y8,1\nElm,Y7,2\n' }),
      ),
    ).toContain('"Oak" appears twice'));

  test.each(['Taller,Mínimo,Máximo', 'Kurs,Raum,Teilnehmer', 'Project,Team size min,Team size max'])(
    'has its seats last under %s',
    async (headers) => {
      const found = await read(form(three, { 'schools.csv': `${headers}\nOak,1,3\nElm,2,4\n` }));
      expect(found.schools.map(({ capacity }) => capacity)).toEqual([3, 4]);
    },
  );
});

describe('declines', () => {
  test.each([
    'Replies to offers\n\nStudent ID,Response\nAda,Accepted\nBo,Declined.\n',
    'sep=;\nName;Status\nAda;\nBo;withdrew\n',
    'Pupil\nBo\n',
  ])('in %j', async (text) => {
    const { problem } = await read(form(three));
    expect((await readChanges(file('replies.csv', text), problem)).declines).toEqual(['Bo']);
  });

  test('typed into a result', async () => {
    const { problem } = await read(form(three));
    const result = file('result.csv', 'student,school,status\nAda,Oak,\nBo,,Declined.\n');
    expect((await readMatching(result, problem)).declined).toEqual([1]);
  });
});
