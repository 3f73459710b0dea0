import fc from 'fast-check';
import {
  formatNote,
  InputError,
  type NamedBytes,
  type Problem,
  readProblem,
  type ReadOptions,
} from '../src/index.js';
import { toDocument } from '../src/write/document.js';

export type Files = Record<string, string | Uint8Array | object>;
export type Entry = string | string[];

export interface Plain {
  students: { id: string; preferences: Entry[] }[];
  schools: { id: string; capacity: number; priorities: Entry[]; activity?: string }[];
  siblings?: string[][];
  costs?: { student: string; school: string; cost: number }[];
  twoStage?: Record<string, unknown>;
}

export function file(name: string, content: Files[string]): NamedBytes {
  if (content instanceof Uint8Array) return { name, bytes: content };
  return { name, bytes: Buffer.from(typeof content === 'string' ? content : JSON.stringify(content)) };
}

/** A problem as the values of a problem file. */
export function plain(problem: Problem): Plain {
  return JSON.parse(JSON.stringify(toDocument(problem))) as Plain;
}

export function lists(agents: Plain['students'] | Plain['schools']): Record<string, Entry[]> {
  return Object.fromEntries(
    agents.map((one) => [one.id, 'preferences' in one ? one.preferences : one.priorities]),
  );
}

/** Reads files with their ties as listed. */
export async function read(files: Files, options: ReadOptions = {}) {
  const input = { files: Object.entries(files).map(([name, content]) => file(name, content)) };
  const { problem, notes } = await readProblem(input, { tieBreak: 'listed', ...options });
  const values = plain(problem);
  return {
    ...values,
    problem,
    preferences: lists(values.students),
    priorities: lists(values.schools),
    notes: notes.map(formatNote).join('\n'),
  };
}

/** The result, or our own error. Any other error is thrown. */
export async function outcome<T>(reading: Promise<T>): Promise<T | InputError> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The message with which files are refused. */
export async function refusal(files: Files, options?: ReadOptions): Promise<string> {
  const result = await outcome(read(files, options));
  if (result instanceof InputError) return result.message;
  throw new Error(`read without complaint as ${JSON.stringify(plain(result.problem))}`);
}

/** Some of `ids` in any order, with ties if `tied`. */
export function rankings(ids: string[], tied: boolean, minLength = 0): fc.Arbitrary<Entry[]> {
  const joins = fc.array(tied ? fc.boolean() : fc.constant(false), {
    minLength: ids.length,
    maxLength: ids.length,
  });
  return fc.tuple(fc.shuffledSubarray(ids, { minLength }), joins).map(([order, joined]) => {
    const groups: string[][] = [];
    order.forEach((id, i) => (i > 0 && joined[i] ? groups[groups.length - 1].push(id) : groups.push([id])));
    return groups.map((group) => (group.length === 1 ? group[0] : group));
  });
}

const AWKWARD_IDS = [
  ...[
    'ana',
    'Ana',
    '1',
    '2',
    '3',
    '007',
    '1.0',
    '0',
    '-1',
    'NA',
    'null',
    'true',
    '__proto__',
    '_x0041_',
    'student',
    'rank',
  ],
  ...[
    '=1+1',
    "'=1+1",
    "'x",
    '@home',
    '+47',
    'Lee, Mei',
    'a;b',
    'say "hi"',
    'two\nlines',
    'Zoë',
    '学校',
    '# 4',
    'a: b',
  ],
];

/** Problem files with every section, and ids that tend to be mangled. */
export const problems: fc.Arbitrary<object> = fc
  .tuple(...[8, 4].map((maxLength) => fc.shuffledSubarray(AWKWARD_IDS, { minLength: 2, maxLength })))
  .chain(([students, schools]) => {
    const [student, school] = [fc.constantFrom(...students), fc.constantFrom(...schools)];
    const capacity = fc.constantFrom(0, 1, 2, 1000, 2_000_000_000);
    const pairs = fc.array(fc.record({ student, school }), { maxLength: 2 });
    const cost = fc.oneof(
      fc.constantFrom(1.234, -0.5, 1e21, 1e-7, 1000),
      fc.integer().map((n) => n / 1000),
    );
    const stage = fc.record({
      absentStudents: fc.subarray(students),
      absentSchools: fc.subarray(schools),
      capacities: fc.array(fc.record({ school, capacity }), { maxLength: 1 }),
    });
    const scenarios = fc
      .tuple(fc.array(stage, { maxLength: 3 }), fc.boolean())
      .map(([all, weighted]) =>
        all.map((one) => (weighted ? { ...one, probability: `1/${all.length}` } : one)),
      );
    const stageCost = fc.constantFrom('average-rank', 'table', 'none');
    const lambda = fc.constantFrom<number | string>(0, 1, '1/3', 1.125);
    return fc.record(
      {
        students: fc.tuple(
          ...students.map((id) => fc.record({ id: fc.constant(id), preferences: rankings(schools, true) })),
        ),
        schools: fc.tuple(
          ...schools.map((id) =>
            fc.record({
              id: fc.constant(id),
              capacity,
              priorities: rankings(students, true),
              activity: fc.constantFrom(null, 'art', '=x'),
            }),
          ),
        ),
        siblings: fc.array(fc.shuffledSubarray(students, { minLength: 2 }), { maxLength: 3 }),
        costs: fc.uniqueArray(fc.record({ student, school, cost }), {
          selector: (row) => `${row.student}|${row.school}`,
        }),
        forced: pairs,
        forbidden: pairs,
        twoStage: fc.record({
          lambda,
          firstCost: stageCost,
          secondCost: stageCost,
          firstStage: stage,
          scenarios,
        }),
      },
      { requiredKeys: ['students', 'schools'] },
    );
  });
