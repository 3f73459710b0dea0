// A first policy file for an office to edit: what it has chosen so far, and as comments what its columns allow.
import { type Attributes, columnKey, type OfficeRules } from '@smcut/admissions';
import type { Problem } from '@smcut/io';
import { checkedPolicy, type Policy, policySchema } from './policy.js';
import type { Schema } from './schema.js';

type Columns = readonly (readonly [key: string, cells: string[]])[];

const SAMPLE = 2000;

function columnsOf(columns: Attributes['students'] = {}): Columns {
  return Object.entries(columns).map(
    ([header, cells]) =>
      [
        columnKey(header),
        Array.from({ length: Math.min(SAMPLE, cells.length) }, (_, row) =>
          String(cells[row] ?? '')
            .trim()
            .toLowerCase(),
        ).filter(Boolean),
      ] as const,
  );
}

const termOf = (side: string, key: string): string =>
  /^\p{L}/u.test(key) ? `${side}.${key}` : `${side}["${key}"]`;
const titleOf = (key: string): string =>
  JSON.stringify(key.replaceAll('_', ' ').replace(/^./, (first) => first.toUpperCase()));
const most = (cells: readonly string[], test: (cell: string) => boolean): boolean =>
  2 * cells.filter(test).length > cells.length;

function suggestionsFor({ attributes, lists }: Problem): Record<keyof OfficeRules, string[]> {
  const [students, schools] = [columnsOf(attributes?.students), columnsOf(attributes?.schools)];
  const ids = new Set(lists.schoolIds.map((id) => id.toLowerCase()));
  const hasPlaces = [students, schools].every((side) =>
    ['latitude', 'longitude'].every((name) => side.some(([key]) => key === name)),
  );
  const found: Record<keyof OfficeRules, string[]> = {
    priority: [],
    eligible: [],
    reserves: [],
    guarantee: [],
    fallback: hasPlaces ? ['  lowest: distance'] : [],
  };
  for (const [key, cells] of students.filter(([name]) => !/^(latitude|longitude|consent)$/.test(name))) {
    const [own, name] = [termOf('student', key), `  - name: ${titleOf(key)}`];
    const twin = schools.find(([, theirs]) =>
      most(cells, (cell) => theirs.some((each) => each.split(/ *; */).includes(cell))),
    );
    if (most(cells, (cell) => cell.split(/ *; */).every((item) => ids.has(item)))) {
      if (/current|present|now|home|feeder/.test(key) && found.guarantee.length === 0)
        found.guarantee.push(own);
      else found.priority.push(name, `    if: school.id in ${own}`);
    } else if (most(cells, (cell) => /^(yes|no|true|false|x)$/.test(cell))) {
      found.priority.push(name, `    if: ${own}`);
      found.reserves.push(name, `    if: ${own}`, '    seats: 20%');
    } else if (twin?.[1].some((cell) => cell.includes(';')))
      found.eligible.push(name, `    if: ${own} in ${termOf('school', twin[0])}`);
    else if (twin) found.priority.push(name, `    if: ${own} = ${termOf('school', twin[0])}`);
    else if (most(cells, (cell) => Number.isFinite(Number(cell)))) found.priority.push(`  - highest: ${own}`);
  }
  if (hasPlaces) found.priority.push('  - lowest: distance');
  return found;
}

const EXAMPLES: Record<keyof OfficeRules, string[]> = {
  priority: ['  - name: Lives in the zone', '    if: student.zone = school.zone'],
  eligible: ['  - name: Right grade', '    if: student.grade in school.grades'],
  reserves: ['  - name: Low income', '    if: student.low_income', '    seats: 20%'],
  guarantee: ['student.current_school'],
  fallback: ['  lowest: distance'],
};

/** YAML. Nothing holds but `policy`, since a rule that was only guessed could change a seat. */
export function starterPolicy(problem: Problem, policy: Policy = {}): string {
  const chosen = checkedPolicy(policy);
  const about = policySchema.properties as Record<string, Schema>;
  const suggestions = suggestionsFor(problem);
  const namesOf = (side: 'student' | 'school'): string =>
    [`${side}.id`, ...columnsOf(problem.attributes?.[`${side}s`]).map(([key]) => termOf(side, key))].join(
      ', ',
    );
  const ideas = (Object.keys(EXAMPLES) as (keyof OfficeRules)[])
    .filter((key) => !(key in chosen))
    .map((key) => {
      const isOwn = suggestions[key].length > 0;
      const lines = isOwn ? suggestions[key] : EXAMPLES[key];
      const body = key === 'guarantee' ? [`${key}: ${lines[0]}`] : [`${key}:`, ...lines];
      return [
        `## ${about[key].description}`,
        ...(isOwn ? [] : ['## No column of yours suggests one, so this is only an example.']),
        ...body.map((line) => `# ${line}`),
      ].join('\n');
    });
  // JSON is YAML too, and keeps every text as it is.
  const settled = Object.entries(chosen).map(
    ([key, value]) =>
      `## ${about[key].description}\n${key}:${Array.isArray(value) ? value.map((item) => `\n  - ${JSON.stringify(item)}`).join('') : ` ${JSON.stringify(value)}`}`,
  );
  const head = [
    '## A policy for smcut. To use a rule, remove the "# " before its lines. Then check it with: smcut validate INPUT --policy FILE',
    `## Of a student: ${namesOf('student')}`,
    `## Of a school: ${namesOf('school')}`,
    '## Operators: = != < <= > >= in and or not + - * /',
  ];
  return `${[head.join('\n'), ...settled, ...ideas].join('\n\n')}\n`;
}
