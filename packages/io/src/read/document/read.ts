/** A parsed JSON or YAML problem file to the parts of a problem. */
import type { AttributesDraft } from '../../build/attributes.js';
import { CouplesDraft } from '../../build/couples.js';
import { type Draft, type ListRole, PairList, type Parts } from '../../build/draft.js';
import type { IdIndex } from '../../build/ids.js';
import { ListBuilder } from '../../build/lists.js';
import { checkScenarios, StageDraft } from '../../build/stages.js';
import { asFields, type Packed } from '../../decode/bytes/json.js';
import { limits } from '../../limits.js';
import { type Log, quote } from '../../notes.js';
import type { ScenarioChanges } from '../../problem.js';
import { Cursor, type Fields, isAbsent, isFields, show, toNumber } from './cursor.js';
import { fromKeyed } from './keyed.js';
import { Unpacker } from './packed.js';
import { readSupervisorLists, rulesParts } from './rules.js';
import { shapes, VERSIONS } from './schema.js';
import { listReader, readCapacity } from './values.js';

const STUDENT_ATTRIBUTES = ['name', 'consent'];

const cellOf = (value: unknown): string => (Array.isArray(value) ? value.join('; ') : String(value ?? ''));

/** @param own The fields that are attributes though they stand outside `attributes`. */
function readAttributes(
  cursor: Cursor,
  fields: Fields,
  target: AttributesDraft,
  row: number,
  own: readonly string[] = [],
): void {
  if (row < 0) return;
  for (const name of own)
    if (!isAbsent(fields[name]) && !isFields(fields[name])) target.column(name)[row] = cellOf(fields[name]);
  cursor.optional(fields, 'attributes', (given) => {
    if (!isFields(given))
      return cursor.reporter.warn('attributes', () => `ignored ${show(given)}, as attributes are an object`);
    for (const [name, value] of Object.entries(given))
      if (isFields(value))
        cursor.reporter.warn('attributes', () => `ignored the attribute ${quote(name)}, which is an object`);
      else target.column(name)[row] = cellOf(value);
  });
}

function readSchools(cursor: Cursor, root: Fields, draft: Draft): void {
  const column = draft.options.activityColumn ?? 'activity';
  const shape = { properties: { ...shapes.school.properties, [column]: {} } };
  cursor.eachObject(root, 'schools', shape, (school) => {
    const id = cursor.field(school, 'id', (value) => cursor.id(value));
    const capacity = draft.options.seats ?? readCapacity(cursor, school);
    const activity = cursor.field(school, column, (value) => (isAbsent(value) ? null : cursor.id(value)));
    if (id === undefined) return;
    draft.addSchool(id, capacity, activity || null, cursor.reporter);
    cursor.optional(school, 'minimum', (value) =>
      draft.setMinimum(toNumber(value), show(value), cursor.reporter),
    );
    readAttributes(cursor, school, draft.attributes.schools, draft.schools.ids.length - 1);
    cursor.optional(school, 'supervisor', (value) => {
      const supervisor = cursor.id(value);
      if (supervisor)
        draft.rules.supervisorOf[draft.schools.ids.length - 1] = draft.rules.supervisors.intern(
          supervisor,
          cursor.reporter,
        );
    });
  });
  if (draft.options.activityColumn !== undefined && draft.activities.every((activity) => activity === null)) {
    cursor.reporter.error(`no school has the field ${quote(column)} that \`activityColumn\` names`);
  }
}

function readLists(cursor: Cursor, root: Fields, draft: Draft, role: ListRole): void {
  const { reporter } = cursor;
  const builder = new ListBuilder(reporter);
  const readList = listReader(cursor, builder, draft.sides(role).items);
  const { packed } = cursor;
  if (
    role === 'preferences' &&
    packed?.students &&
    new Unpacker(packed.preferences, draft.schools).takeAll(builder)
  )
    draft.students.adopt(packed.students.ids, packed.students.lines);
  else if (role === 'preferences') {
    const couples: unknown[] = Array.isArray(root.couples) ? root.couples : [];
    const members = new Set<unknown>(
      couples.flatMap((couple) => (isFields(couple) ? couple.members : [])).map(String),
    );
    const listed = packed?.students ? { students: asFields(packed.students.ids) } : root;
    cursor.eachObject(listed, 'students', shapes.student, (fields) => {
      const id = cursor.field(fields, 'id', (value) => cursor.id(value));
      const student = id === undefined ? -1 : draft.students.define(id, reporter);
      if (role in fields || !members.has(id))
        cursor.field(fields, role, (list) => readList(student, cursor.unpacked(role, list, draft.schools)));
      cursor.optional(fields, 'needs', (value) =>
        toNumber(value) === undefined
          ? reporter.warn('needs', () => `ignored ${show(value)}, as "needs" is a number of seats`)
          : draft.setNeeds(student, toNumber(value), show(value), reporter),
      );
      readAttributes(cursor, fields, draft.attributes.students, student, STUDENT_ATTRIBUTES);
    });
  } else {
    // Found by id, not position: a table may have replaced the schools.
    const unseen = new Set(draft.schools.ids.keys());
    cursor.field(root, 'schools', (schools) =>
      cursor.each(schools, (fields) => {
        if (!isFields(fields) || isAbsent(fields.id) || fields[role] === undefined) return;
        const school = cursor.field(fields, 'id', (id) => cursor.resolve(id, draft.schools));
        unseen.delete(school);
        cursor.field(fields, role, (list) => readList(school, cursor.unpacked(role, list, draft.students)));
      }),
    );
    for (const school of unseen) draft.unranked.add(school);
    readSupervisorLists(cursor, root, draft);
  }
  draft.setLists(role, builder, reporter.file);
}

function readSiblings(cursor: Cursor, root: Fields, draft: Draft): void {
  cursor.optional(root, 'siblings', (groups) =>
    cursor.each(groups, (group) => {
      const ids: string[] = [];
      cursor.each(group, (value) => ids.push(cursor.id(value) ?? ''));
      draft.addSiblings(ids, cursor.reporter);
    }),
  );
}

function readCouples(cursor: Cursor, root: Fields, draft: Draft): void {
  const couples = new CouplesDraft(draft);
  const all = <Item>(list: unknown, read: (value: unknown) => Item): Item[] => {
    const items: Item[] = [];
    cursor.each(list, (value) => items.push(read(value)));
    return items;
  };
  cursor.eachObject(root, 'couples', shapes.couple, (fields) => {
    const members = cursor.field(fields, 'members', (ids) =>
      all(ids, (id) => cursor.resolve(id, draft.students)),
    );
    const add = couples.join(members, cursor.reporter);
    const schoolOf = (id: unknown): number | null =>
      id === null || id === '' ? null : cursor.resolve(id, draft.schools);
    cursor.field(fields, 'preferences', (pairs) =>
      cursor.each(pairs, (pair, place) => add(all(pair, schoolOf), place)),
    );
  });
  couples.finish();
}

function addPair(cursor: Cursor, fields: Fields, draft: Draft, pairs: PairList): boolean {
  return pairs.add(cursor.reference(fields, draft.students), cursor.reference(fields, draft.schools));
}

function readCosts(cursor: Cursor, root: Fields, draft: Draft): void {
  if (isAbsent(root.costs)) return;
  const pairs = new PairList();
  const costs: number[] = [];
  cursor.eachObject(root, 'costs', shapes.cost, (fields) => {
    const cost = toNumber(fields.cost);
    if (cost === undefined) cursor.reporter.error(`the cost must be a number, not ${show(fields.cost)}`);
    else if (addPair(cursor, fields, draft, pairs)) costs.push(cost);
  });
  draft.setCosts(pairs, costs, cursor.reporter.at('costs'));
}

function readStage(cursor: Cursor, fields: Fields, draft: Draft): StageDraft {
  const stage = new StageDraft();
  const readAbsent = (key: 'absentStudents' | 'absentSchools', index: IdIndex): void =>
    cursor.optional(fields, key, (value) => {
      const ids = cursor.unpacked(key, value, index);
      if (ids instanceof Int32Array) stage.whole[key] = ids;
      else cursor.each(ids, (id) => stage[key].push(cursor.resolve(id, index)));
    });
  readAbsent('absentStudents', draft.students);
  readAbsent('absentSchools', draft.schools);
  cursor.eachObject(fields, 'capacities', shapes.capacityChange, (change) =>
    stage.setCapacity(cursor.reference(change, draft.schools), readCapacity(cursor, change), cursor.reporter),
  );
  return stage;
}

function readSettings(cursor: Cursor, section: Fields, draft: Draft): void {
  const { twoStage } = draft;
  const { reporter } = cursor;
  // A lambda left empty is more likely a slip than a wish for the default.
  if ('lambda' in section) {
    cursor.field(section, 'lambda', (value) => twoStage.setLambda(toNumber(value), show(value), reporter));
  }
  for (const key of ['firstCost', 'secondCost'] as const) {
    cursor.optional(section, key, (value) =>
      twoStage.setCost(key, typeof value === 'string' ? value : show(value), reporter),
    );
  }
}

function readScenarios(cursor: Cursor, section: Fields, draft: Draft, depth: number): ScenarioChanges[] {
  const { reporter } = cursor;
  const scenarios: ScenarioChanges[] = [];
  cursor.eachObject(section, 'scenarios', shapes.scenario, (fields) => {
    if (depth > limits.scenarioDepth)
      reporter.at('twoStage').fail(`more than the limit of ${limits.scenarioDepth} later stages`);
    const stage = readStage(cursor, fields, draft);
    cursor.optional(fields, 'probability', (value) =>
      stage.setProbability(toNumber(value), show(value), reporter),
    );
    scenarios.push(stage.toChanges(readScenarios(cursor, fields, draft, depth + 1)));
  });
  return cursor.field(section, 'scenarios', () => checkScenarios(scenarios, reporter));
}

/** The parts that a parsed problem file has. */
export function documentParts(parsed: unknown, file: string, log: Log, packed?: Packed): Parts {
  const cursor = new Cursor(log, file, packed);
  if (!isFields(parsed)) {
    return cursor.reporter.fail(`expected an object with "students" and "schools", found ${show(parsed)}`);
  }
  const root = fromKeyed(parsed, cursor.reporter);
  if (!isAbsent(root.version) && !VERSIONS.includes(toNumber(root.version) ?? NaN)) {
    cursor.reporter
      .at('version')
      .fail(`only versions 1 to ${VERSIONS.length} can be read, not ${show(root.version)}`);
  }
  cursor.object(root, shapes.problem, () => {
    cursor.optional(root, 'twoStage', (section) => cursor.object(section, shapes.twoStage, () => undefined));
    for (const key of ['students', 'schools']) {
      if (key in root && !Array.isArray(root[key]))
        cursor.reporter.at(key).fail(`expected a list, found ${show(root[key])}`);
    }
  });
  const inTwoStage = (read: (section: Fields) => void): void =>
    cursor.field(root, 'twoStage', (section) => read(isFields(section) ? section : {}));
  return {
    ...('schools' in root && {
      schools: (draft) => readSchools(cursor, root, draft),
      priorities: (draft) => readLists(cursor, root, draft, 'priorities'),
    }),
    ...('students' in root && { preferences: (draft) => readLists(cursor, root, draft, 'preferences') }),
    ...('siblings' in root && { siblings: (draft) => readSiblings(cursor, root, draft) }),
    ...('couples' in root && { couples: (draft) => readCouples(cursor, root, draft) }),
    costs: (draft) => readCosts(cursor, root, draft),
    constraints: (draft) => {
      for (const rule of ['forced', 'forbidden'] as const) {
        cursor.eachObject(root, rule, shapes.pair, (pair) => addPair(cursor, pair, draft, draft[rule]));
      }
    },
    ...rulesParts(cursor, root),
    settings: (draft) => {
      inTwoStage((section) => readSettings(cursor, section, draft));
      cursor.optional(root, 'reserveRule', (rule) =>
        draft.rules.setReserveRule(typeof rule === 'string' ? rule : show(rule), cursor.reporter),
      );
    },
    firstStage: (draft) =>
      inTwoStage((section) =>
        cursor.optional(section, 'firstStage', (stage) =>
          cursor.object(
            stage,
            shapes.stage,
            (fields) => (draft.twoStage.firstStage = readStage(cursor, fields, draft)),
          ),
        ),
      ),
    scenarios: (draft) =>
      inTwoStage((section) => (draft.twoStage.scenarios = readScenarios(cursor, section, draft, 1))),
  };
}
