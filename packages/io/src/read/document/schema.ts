import { limits } from '../../limits.js';
import { reserveRules } from '../../build/rules.js';
import { stageCosts } from '../../build/stages.js';

/**
 * Version 2 adds an office's rules and trees of scenarios, and version 3 minimum sizes, several seats and couples.
 * A file is written as the lowest version that holds it.
 */
export const VERSIONS = [1, 2, 3];

type Schema = Readonly<Record<string, unknown>>;

export interface ObjectSchema extends Schema {
  readonly properties: Schema;
}

function object(properties: Schema, required: string[] = []): ObjectSchema {
  return { type: 'object', properties, required, additionalProperties: false };
}

function array(items: Schema, description: string): Schema {
  return { description, type: 'array', items };
}

const id = { $ref: '#/$defs/id' };
const capacity = { type: 'integer', minimum: 0, maximum: limits.capacity };
const list = array({ anyOf: [id, array(id, 'A tie.')] }, 'Ids, best first.');
const fraction = { type: 'string', pattern: '^\\d+(\\.\\d+)?(/\\d+(\\.\\d+)?)?$' };
const stageCost = { enum: stageCosts, default: 'average-rank' };

const number = (description: string): Schema => ({ description, type: ['number', 'null'] });
const criteria = {
  tier: number('Where a school gives no priorities: lower first.'),
  score: number('Within a tier, higher first.'),
  rank: number('A merit rank. After the score, lower first.'),
  lottery: number('Breaks ties, lowest first.'),
  groups: array({ type: 'string' }, 'For reserved seats.'),
};

const attributes = {
  description: 'What a policy may read. A list is one cell with its items.',
  type: 'object',
};
const student = object(
  {
    id,
    preferences: list,
    ...criteria,
    name: { type: 'string' },
    consent: { description: 'To waivers.', type: ['boolean', 'string', 'null'] },
    attributes,
    needs: {
      description: 'How many different schools they may hold.',
      type: 'integer',
      minimum: 1,
      maximum: limits.needs,
    },
  },
  ['id'],
);
const post = { anyOf: [id, { type: 'null' }] };
const couple = object(
  {
    members: array(id, 'Two students, who have no list of their own.'),
    preferences: array(array(post, 'A school, or null, for each member.'), 'Best first.'),
  },
  ['members', 'preferences'],
);
const application = object({ student: id, school: id, ...criteria }, ['student', 'school']);
const reserve = object({ group: { type: 'string' }, seats: capacity }, ['group', 'seats']);
const supervisor = object({ id, capacity, priorities: list }, ['id', 'capacity']);
const school = object(
  {
    id,
    capacity,
    priorities: { ...list, description: 'Ids, best first. Without it the school ties all its applicants.' },
    activity: { description: 'Siblings can be kept together by activity.', type: ['string', 'null'] },
    reserves: array(reserve, 'Part of the capacity, in the order in which they are filled.'),
    supervisor: id,
    attributes,
    minimum: { ...capacity, description: 'The school has no student, or at least this many.' },
  },
  ['id', 'capacity'],
);
const pair = object({ student: id, school: id }, ['student', 'school']);
const cost = object({ ...pair.properties, cost: { type: 'number' } }, ['student', 'school', 'cost']);
const capacityChange = object({ school: id, capacity }, ['school', 'capacity']);
const stage = object({
  absentStudents: array(id, 'Students who are not in this stage.'),
  absentSchools: array(id, 'Schools that are not in this stage.'),
  capacities: array(capacityChange, 'Capacities that differ in this stage.'),
});
const scenario = object({
  probability: {
    description: 'On all scenarios, adding up to 1, or on none (equally likely).',
    anyOf: [{ type: 'number', minimum: 0, maximum: 1 }, fraction],
  },
  ...stage.properties,
  scenarios: array({ $ref: '#/$defs/scenario' }, 'What may follow it, with probabilities conditional on it.'),
});
const twoStage = object({
  lambda: {
    description: 'The price of a downgrade.',
    anyOf: [{ type: 'number', minimum: 0 }, fraction],
    default: 1,
  },
  firstCost: stageCost,
  secondCost: stageCost,
  firstStage: stage,
  scenarios: array(
    { $ref: '#/$defs/scenario' },
    'Each is a change to the whole market, not to the first stage.',
  ),
});
const problem = object(
  {
    $schema: { type: 'string' },
    version: { enum: VERSIONS },
    students: array(student, 'Every student of any stage.'),
    schools: array(school, 'Every school of any stage.'),
    siblings: array(array(id, 'One group.'), 'Groups of students to keep together. They may overlap.'),
    costs: array(cost, 'A pair that is left out costs 0.'),
    forced: array(pair, 'Pairs that must be matched.'),
    forbidden: array(pair, 'Pairs that must not be matched.'),
    twoStage,
    certificate: {
      type: 'object',
      description: 'The proof in a counterexample. It is no part of the problem.',
    },
    supervisors: array(supervisor, 'Each has one order, and one limit, for all their schools.'),
    applications: array(application, 'Numbers and groups that hold at one school only.'),
    reserveRule: { enum: reserveRules, default: 'minimum' },
    couples: array(couple, 'Each has one list of pairs of schools.'),
  },
  ['students', 'schools'],
);

/** The objects of a problem file. The reader takes their field names from here. */
export const shapes = {
  problem,
  student,
  school,
  pair,
  cost,
  capacityChange,
  stage,
  scenario,
  twoStage,
  application,
  reserve,
  supervisor,
  couple,
};

/** The JSON Schema of the problem file, which also ships as `@smcut/io/problem.schema.json`. */
export const problemSchema: Readonly<Record<string, unknown>> = {
  $schema: 'https://json-schema.org/draft/2020-12/schema',
  title: 'smcut problem',
  ...problem,
  $defs: {
    id: { anyOf: [{ type: 'string', minLength: 1, maxLength: limits.idLength }, { type: 'integer' }] },
    scenario,
  },
};
