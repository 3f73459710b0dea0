/** Problems with their lists keyed by id, as the Python libraries take them. */
import { quote, type Reporter } from '../../notes.js';
import { type Fields, isFields } from './cursor.js';

const SIDES = {
  students: /^(student|resident|applicant|suitor|m[ae]n)s?/,
  schools: /^(school|hospital|college|project|program|reviewer|wom[ae]n)s?/,
  supervisors: /^(supervisor|lecturer)s?/,
};
type Side = keyof typeof SIDES;

/** The side and the field that a key such as `hospital_prefs` or `capacities` is for. No field means the agents themselves. */
function meaningOf(key: string): { side: Side; field?: string } | undefined {
  const name = key.toLowerCase().replace(/[\s_-]/g, '');
  if (/^(capacity|capacities|quotas)$/.test(name)) return { side: 'schools', field: 'capacity' };
  if (/^(pref(erence)?s|choices)$/.test(name)) return { side: 'students' };
  if (name === 'priorities') return { side: 'schools' };
  const side = (Object.keys(SIDES) as Side[]).find((each) => SIDES[each].test(name));
  const rest = side && SIDES[side].exec(name)?.[1] ? name.slice(SIDES[side].exec(name)?.[1].length) : '?';
  if (side && /^s?(pref(erence)?s?|priorities|rankings?)?$/.test(rest)) return { side };
  if (side && /^s?capacit(y|ies)$/.test(rest)) return { side, field: 'capacity' };
  return side === 'schools' && /^(supervisor|lecturer)s?$/.test(rest)
    ? { side, field: 'supervisor' }
    : undefined;
}

export const isKeyedName = (name: string): boolean => meaningOf(name) !== undefined;

const SYNONYMS = new Map([
  ['lecturer', 'supervisor'],
  ['upper_quota', 'capacity'],
  ['quota', 'capacity'],
  ['seats', 'capacity'],
]);

/** A field keeps its name if it would take that of another. */
function renamed(fields: Fields, list: string): Fields {
  const taken = new Set(Object.keys(fields));
  const nameOf = (key: string): string => {
    const name = /^(pref(erence)?s?|priorities|rankings?|choices)$/.test(key)
      ? list
      : (SYNONYMS.get(key) ?? key);
    if (taken.has(name)) return key;
    taken.add(name);
    return name;
  };
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [nameOf(key), value]));
}

/** The same problem in the form of a problem file. One that is in that form already is returned as it is. */
export function fromKeyed(root: Fields, reporter: Reporter): Fields {
  const keyed = Object.entries(root).flatMap(([key, value]) => {
    const meaning = isFields(value) ? meaningOf(key) : undefined;
    return meaning ? [{ key, agents: value as Fields, ...meaning }] : [];
  });
  if (
    !keyed.some(({ side }) => side === 'students') ||
    Array.isArray(root.students) ||
    Array.isArray(root.schools)
  )
    return root;
  const isOneToOne = keyed.some(({ key }) => /^(wom[ae]n|reviewer)/i.test(key));
  const sides: Partial<Record<Side, Map<string, Fields>>> = {};
  const origins = new Map<string, string>();
  for (const { key, agents, side, field } of keyed) {
    const [known, list] = [
      (sides[side] ??= new Map<string, Fields>()),
      side === 'students' ? 'preferences' : 'priorities',
    ];
    for (const [id, value] of Object.entries(agents)) {
      const own = field ?? (typeof value === 'number' && side !== 'students' ? 'capacity' : list);
      const fields = !field && isFields(value) ? renamed(value, list) : { [own]: value };
      for (const name of Object.keys(fields).filter((each) => each !== 'id')) {
        const origin = origins.get(`${side} ${name}`) ?? key;
        if (origin !== key)
          reporter.fail(
            `both ${quote(origin)} and ${quote(key)} give the ${side}' ${name}; keep one of them`,
          );
        origins.set(`${side} ${name}`, key);
      }
      known.set(id, {
        id,
        ...(isOneToOne && side === 'schools' && { capacity: 1 }),
        ...known.get(id),
        ...fields,
      });
    }
  }
  reporter.info(
    `read ${keyed.map(({ key, side, field }) => `${quote(key)} as the ${side}${field ? `' ${field}` : ''}`).join(', ')}`,
  );
  return Object.fromEntries([
    ...Object.entries(root).filter(([key]) => !keyed.some((each) => each.key === key)),
    ...Object.entries(sides).map(([side, agents]): [string, unknown] => [side, [...agents.values()]]),
  ]);
}
