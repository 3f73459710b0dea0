/** How many letters must be added, dropped, changed or swapped with a neighbour. */
function editDistance(a: string, b: string): number {
  let [twoBack, previous] = [[] as number[], Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], twoBack[j - 2] + 1);
    }
    [twoBack, previous] = [previous, row];
  }
  return previous[b.length];
}

/** The known word that `word` is most likely a slip for, if any is close. Case does not count. */
export function nearestWord(word: string, known: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let nearest: string | undefined;
  let least = typed.length > 64 ? 1 : typed.length > 5 ? 3 : 2;
  for (const candidate of known) {
    if (Math.abs(candidate.length - typed.length) >= least) continue;
    const distance = editDistance(typed, candidate.toLowerCase());
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

const folded = (name: string): string => name.replace(/[_-]/g, '').toLowerCase();
const sorted = (word: string): string => [...word].sort().join('');
const pluralOf = (word: string): string => word.replace(/y$/, 'ie') + 's';

/**
 * Stricter than `nearestWord`, since a false alarm stops a sound program. The first letter is right, and in
 * a short name a changed or added letter makes another word: `state` is no slip for `stage`.
 */
function isSlip(key: string, field: string): boolean {
  if ((key.charCodeAt(0) | 32) !== field.charCodeAt(0)) return false;
  const [typed, meant] = [folded(key), folded(field)];
  if (typed === meant || typed === pluralOf(meant)) return true;
  if (Math.abs(typed.length - meant.length) > 1 || editDistance(typed, meant) > 1) return false;
  return meant.length > 5 || typed.length < meant.length || sorted(typed) === sorted(meant);
}

/** Each is a letter away from another field, yet a field itself, of options or results that travel together. */
const NO_SLIPS = new Set([
  'lambda',
  'lambdas',
  'market',
  'markets',
  'sample',
  'samples',
  'scenario',
  'scenarios',
  'student',
  'school',
  'lists',
  'name',
  'baseline',
  'improved',
]);

type Aliases = Readonly<Partial<Record<string, readonly string[]>>>;

/**
 * Refuses a field of a plain object that seems to stand for a known one which is missing. Other fields
 * pass, as callers keep their own data on these objects.
 * @param fields The known fields: a list, or each with the other names that people give it.
 */
export function refuseNearMisses(
  given: object | undefined,
  fields: readonly string[] | Readonly<Record<string, readonly string[]>>,
  Failure: new (message: string, details: { code: string; option: string }) => Error,
  owner = 'the options',
): void {
  if (typeof given !== 'object') return;
  const isList = Array.isArray(fields);
  const aliases = (isList ? {} : fields) as Aliases;
  for (const key in given) {
    const isKnown = isList ? fields.includes(key) : Object.hasOwn(fields, key);
    if (isKnown || (given as Record<string, unknown>)[key] === undefined) continue;
    const meant = (isList ? (fields as readonly string[]) : Object.keys(fields)).find(
      (field) =>
        (aliases[field]?.includes(key) || (!NO_SLIPS.has(key) && isSlip(key, field))) && !(field in given),
    );
    if (meant === undefined) continue;
    throw new Failure(`"${key}" in ${owner} would be ignored; did you mean "${meant}"?`, {
      code: 'misspelt-field',
      option: meant,
    });
  }
}
