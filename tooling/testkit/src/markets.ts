// Seeded markets as plain objects. Nothing here uses the packages under test.

export interface Spec {
  students: { id: string; preferences: (string | string[])[] }[];
  schools: { id: string; capacity: number; priorities: (string | string[])[]; activity?: string }[];
}

export interface Dice {
  /** In [0, 1). */
  next(): number;
  /** From `least` to `most`, both included. */
  between(least: number, most: number): number;
  pick<T>(items: readonly T[]): T;
  shuffled<T>(items: readonly T[]): T[];
}

export const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

export function dice(seed: number): Dice {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = (): number => {
    state = (Math.imul(state, 747796405) + 2891336453) | 0;
    const word = Math.imul((state >>> ((state >>> 28) + 4)) ^ state, 277803737);
    return (((word >>> 22) ^ word) >>> 0) / 2 ** 32;
  };
  const between = (least: number, most: number): number => least + Math.floor(next() * (most - least + 1));
  return {
    next,
    between,
    pick: (items) => items[between(0, items.length - 1)],
    shuffled: (items) => sortedBy(items, next),
  };
}

export function sortedBy<T>(items: readonly T[], key: (item: T) => number): T[] {
  return items
    .map((item) => ({ item, key: key(item) }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

/** From strings such as `{ a: 'x y' }`. Every school has one seat. */
export function marketOf(preferences: Record<string, string>, priorities: Record<string, string>): Spec {
  const words = (text: string): string[] => text.split(' ').filter(Boolean);
  return {
    students: Object.entries(preferences).map(([id, list]) => ({ id, preferences: words(list) })),
    schools: Object.entries(priorities).map(([id, list]) => ({ id, capacity: 1, priorities: words(list) })),
  };
}

/** For n a power of two, the market with the most rotations: n(n - 1) / 2. */
export function irvingLeather(n: number, prefix = ''): Spec {
  const student = (i: number): string => `${prefix}a${i}`;
  const school = (i: number): string => `${prefix}b${i}`;
  return {
    students: range(n).map((a) => ({ id: student(a), preferences: range(n).map((k) => school(a ^ k)) })),
    schools: range(n).map((b) => ({
      id: school(b),
      capacity: 1,
      priorities: range(n).map((k) => student(b ^ (n - 1 - k))),
    })),
  };
}

/** Schools favour the students who like them least, which makes for many rotations. */
export function contraryMarket(die: Dice, capacities: number[], studentCount: number, prefix = ''): Spec {
  const schoolIds = capacities.map((_, b) => `${prefix}b${b}`);
  const students = range(studentCount).map((a) => {
    const turned = schoolIds.map((_, k) => schoolIds[(a + k) % schoolIds.length]);
    return {
      id: `${prefix}a${a}`,
      preferences: sortedBy(turned, (id) => turned.indexOf(id) + 2.2 * die.next()),
    };
  });
  const schools = schoolIds.map((id, b) => ({
    id,
    capacity: capacities[b],
    priorities: sortedBy(students, (s) => 1.3 * die.next() - s.preferences.indexOf(id)).map((s) => s.id),
  }));
  return { students, schools };
}

export function unionOf(...specs: Spec[]): Spec {
  return { students: specs.flatMap((spec) => spec.students), schools: specs.flatMap((spec) => spec.schools) };
}

/**
 * A market small enough for exhaustive search and rich in rotations. By turns it has quotas, independent
 * parts, one-sided mentions, unplaced students and schools without seats.
 */
export function richMarket(seed: number): Spec {
  const die = dice(seed);
  const quotas = range(die.between(3, 4)).map(() => die.between(1, 2));
  const ones = (count: number, prefix = ''): Spec =>
    contraryMarket(
      die,
      range(count).map(() => 1),
      count,
      prefix,
    );
  const spec = [
    () => ones(6),
    () =>
      contraryMarket(
        die,
        quotas,
        quotas.reduce((sum, seats) => sum + seats),
      ),
    () => unionOf(ones(4, 'x'), ones(3, 'y')),
    () => unionOf(irvingLeather(4), contraryMarket(die, [2, 2], 4, 'y')),
  ][seed % 4]();
  if (die.next() < 0.5) return spec;

  const thinned = <T>(list: T[]): T[] => list.filter(() => die.next() > 0.06);
  const [someone, somewhere] = [die.pick(spec.students), die.pick(spec.schools)];
  for (const student of spec.students) student.preferences = thinned(student.preferences);
  for (const school of spec.schools) school.priorities = thinned(school.priorities);
  someone.preferences.splice(die.between(0, 3), 0, 'extra');
  somewhere.priorities.splice(die.between(2, 9), 0, 'late');
  spec.students.push({ id: 'late', preferences: [somewhere.id, 'extra'] });
  spec.schools.push({ id: 'extra', capacity: die.between(0, 2), priorities: [someone.id] });
  return spec;
}

/** Five students who need one to three of five schools, with many rotations. Every third has short lists and odd seats. */
export function severalSeatsMarket(seed: number): Spec & { students: { needs: number }[] } {
  const die = dice(seed);
  const needs = range(5).map(() => die.pick([1, 2, 2, 2, 3]));
  const spec = contraryMarket(die, die.shuffled(needs), 5);
  if (seed % 3 === 0) {
    die.pick(spec.schools).capacity = die.between(0, 3);
    die.pick(spec.schools).priorities.splice(die.between(0, 4), 1);
    die.pick(spec.students).preferences.splice(die.between(0, 4), 2);
  }
  return { ...spec, students: spec.students.map((student, a) => ({ ...student, needs: needs[a] })) };
}
