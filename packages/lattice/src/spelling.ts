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

/**
 * Refuses a field of a plain object that seems to stand for a known one which is missing. Other fields
 * pass, as callers keep their own data on these objects.
 * @param fields Each known field, with the other names that people give it.
 */
export function refuseNearMisses(
  given: object,
  fields: Readonly<Record<string, readonly string[]>>,
  Failure: new (message: string, details: { code: string; option: string }) => Error,
  owner = 'the options',
): void {
  for (const key in given) {
    if (Object.hasOwn(fields, key) || (given as Record<string, unknown>)[key] === undefined) continue;
    const missing = Object.keys(fields).filter((field) => !(field in given));
    const meant = missing.find((field) => fields[field].includes(key)) ?? nearestWord(key, missing);
    if (meant === undefined) continue;
    throw new Failure(`"${key}" in ${owner} would be ignored; did you mean "${meant}"?`, {
      code: 'misspelt-field',
      option: meant,
    });
  }
}
