/** The further columns of the students and the schools, while they are being read. */
import { anyNamePartIn, namesWholeName } from '../infer/vocabulary.js';

export class AttributesDraft {
  /** By header, with gaps. */
  private readonly columns = new Map<string, string[]>();
  /** The headers of those that have a role as well. */
  readonly taken = new Set<string>();

  /** Its cells, to be filled in. */
  column(header: string): string[] {
    if (!this.columns.has(header)) this.columns.set(header, []);
    return this.columns.get(header) as string[];
  }

  /** For a column that has turned out to have a role. */
  drop(header: string): void {
    this.columns.delete(header);
  }

  toColumns(count: number): Record<string, string[]> | undefined {
    if (this.columns.size === 0) return undefined;
    return Object.fromEntries(
      Array.from(this.columns, ([header, cells]) => [
        header,
        Array.from({ length: count }, (_, row) => cells[row] ?? ''),
      ]),
    );
  }
}

/** Whether a further column of the students is kept as their name, or a part of it. */
export const holdsNames = (header: string): boolean =>
  namesWholeName(header) || anyNamePartIn(header) !== undefined;

/** Each student's name, if some column has it and it is not their id. */
export function namesIn(
  columns: Readonly<Record<string, readonly string[]>>,
  ids: readonly string[],
): string[] | undefined {
  const under = (test: (header: string) => boolean): readonly string[] | undefined =>
    Object.entries(columns).find(([header]) => test(header))?.[1];
  const whole = under(namesWholeName);
  const parts = (['first name', 'last name'] as const).map((part) =>
    under((header) => anyNamePartIn(header) === part),
  );
  if (!whole && !parts.some(Boolean)) return undefined;
  const names = ids.map((_, student) => {
    const [name = '', first = '', last = ''] = [whole, ...parts].map((cells) => cells?.[student]);
    // Beside one half of a name, "Name" may be the other.
    return name && name.includes(first) && name.includes(last)
      ? name
      : `${first || name} ${last || name}`.trim();
  });
  return names.some((name, student) => name !== '' && name !== ids[student]) ? names : undefined;
}
