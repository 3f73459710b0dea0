// The columns that rules read. A cell is text until a rule uses it as a number, a list or a yes or no.
import { nearestWord } from '@smcut/lattice';
import type { Kin } from '../lottery/families.js';
import { idsOf, studentIdsOf } from '../lottery/layers.js';
import type { Admissions } from '../rules.js';
import { type Attribute, type Described, ruleError, type RulePath } from './stated.js';
import { columnKey, type Side } from './syntax.js';

const YES = /^(y(es)?|true|x|1|s[ií]m?|ja|oui|wahr|waar|vrai|vero|verdadei?ro|✓)$/;
const NO = /^(no?|false|0|nein|nee|nej|non|não|falsch|onwaar|faux|falso)$/;
const BLANK = /^([-–—]*|n\/a)$/;
/** What a spreadsheet shows for a formula that failed. */
const ERROR = /^#(n\/a|ref!|value!|name\?|div\/0!|num!|null!|spill!|error!)$/;
const EARTH_KM = 6371;
const DAY_MS = 86_400_000;

export const folded = (cell: Attribute): string =>
  String(cell ?? '')
    .normalize('NFC')
    .trim()
    .toLowerCase();
export const isBlank = (text: string): boolean => BLANK.test(text);

/** A date counts in days. `1,234` could be two numbers, and so is neither. */
export function numberIn(text: string): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/.test(text)) return Number(text);
  if (/^[+-]?\d+,\d+$/.test(text) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text))
    return Number(text.replace(',', '.'));
  // Beside the other mark, thousands are certain.
  const [, whole, , fraction] = /^([+-]?\d{1,3}(?:([.,])\d{3})(?:\2\d{3})*)(?!\2)[.,](\d+)$/.exec(text) ?? [];
  if (whole) return Number(`${whole.replace(/[.,]/g, '')}.${fraction}`);
  if (/[０-９]/.test(text)) return numberIn(text.normalize('NFKC'));
  return /^\d{4}-\d\d-\d\d(t00:00:00(\.000)?z?)?$/.test(text) ? Date.parse(text.slice(0, 10)) / DAY_MS : NaN;
}

export interface Column {
  readonly side: Side;
  /** As the table has it. */
  readonly header: string;
  readonly cells: ArrayLike<Attribute>;
  /** The rule that asked for it, which is blamed for a cell that will not do. */
  readonly path: RulePath;
}

export class Facts {
  readonly ids: Readonly<Record<Side, readonly string[]>>;
  private readonly codes = new Map<string, number>();
  private readonly made = new Map<string, unknown>();

  constructor(private readonly admissions: Admissions & Kin) {
    const { lists } = admissions;
    this.ids = { student: studentIdsOf(lists), school: idsOf(lists.schoolIds, lists.capacities.length) };
  }

  private columnsOf(side: Side): [string, ArrayLike<Attribute>][] {
    const { lists, rules, attributes, activities } = this.admissions;
    const own = Object.entries(attributes?.[`${side}s`] ?? {});
    const { tier, score, rank, lottery, groups } = rules?.students ?? {};
    const { supervisors, capacities } = lists;
    const usual = this.once(`usual ${side}`, () => ({
      id: this.ids[side],
      ...(side === 'school'
        ? {
            capacity: capacities,
            activity: activities?.some(Boolean) && activities,
            supervisor: supervisors && Array.from(supervisors.of, (index) => supervisors.ids[index]),
          }
        : { tier, score, rank, merit_rank: rank, lottery, group: groups?.map((names) => names.join(';')) }),
    }));
    const isFree = (name: string): boolean =>
      name === 'id' || !own.some(([header]) => columnKey(header) === name);
    return [
      ...Object.entries(usual).filter(([name, cells]) => cells && isFree(name)),
      ...own.filter(([header]) => columnKey(header) !== 'id'),
    ] as [string, ArrayLike<Attribute>][];
  }

  has(side: Side, name: string): boolean {
    return this.columnsOf(side).some(([header]) => columnKey(header) === name);
  }

  /** @throws RulesError */
  column(side: Side, name: string, path: RulePath): Column {
    const all = this.columnsOf(side);
    const [found, rival] = all.filter(([header]) => columnKey(header) === name);
    if (rival) throw ruleError(path, `both "${found[0]}" and "${rival[0]}" are ${side}.${name}; rename one`);
    if (found) return { side, header: found[0], cells: found[1], path };
    const names = all.map(([header]) => columnKey(header));
    const nearest =
      nearestWord(name, names) ?? names.find((known) => known.includes(name) && name.length > 2);
    throw ruleError(
      path,
      `the ${side}s have no column "${name}"; ${nearest ? `did you mean ${side}.${nearest}?` : `they have ${names.slice(0, 20).join(', ')}`}`,
    );
  }

  /** A student or a school as a function sees it, with each column under its header and under its name in rules. */
  described(side: Side, index: number): Described {
    const rows = this.once(`rows ${side}`, (): Described[] => []);
    const fields = (): [string, Attribute][] =>
      this.once(`columns ${side}`, () => this.columnsOf(side)).flatMap(
        ([header, cells]) =>
          [
            [header, cells[index]],
            [columnKey(header), cells[index]],
          ] as [string, Attribute][],
      );
    return (rows[index] ??= Object.fromEntries(fields()) as Described);
  }

  private once<Value>(key: string, make: () => Value): Value {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key) as Value;
  }

  /** Reads each different cell once. @param read Undefined for a cell that is not `what` it should be. */
  private values<Value>(column: Column, what: string, read: (text: string) => Value | undefined): Value[] {
    const { side, header, cells, path } = column;
    return this.once(`${what} ${side}.${header}`, () => {
      const known = new Map<Attribute, Value>();
      return this.ids[side].map((id, row) => {
        const cell = Number.isNaN(cells[row]) ? null : cells[row];
        let value = known.get(cell);
        if (value !== undefined) return value;
        const text = folded(cell);
        value = ERROR.test(text) ? undefined : read(isBlank(text) ? '' : text);
        if (value === undefined)
          throw ruleError(
            path,
            `${side}.${columnKey(header)} is used as ${what}, but ${side} ${JSON.stringify(id)} has ${JSON.stringify(String(cell).slice(0, 60))}`,
          );
        if (known.size < 1000) known.set(cell, value);
        return value;
      });
    });
  }

  /** The same for equal text and for equal numbers, and -1 for a blank. */
  codeOf(text: string): number {
    if (text === '') return -1;
    const key =
      /^[+-]?[\d０-９]{1,15}([.,]\d+)*$/.test(text) && !Number.isNaN(numberIn(text))
        ? String(numberIn(text))
        : text;
    if (!this.codes.has(key)) this.codes.set(key, this.codes.size);
    return this.codes.get(key) as number;
  }

  listOf(text: string): number[] {
    return text
      .split(';')
      .map((item) => this.codeOf(item.trim()))
      .filter((code) => code >= 0);
  }

  texts(column: Column): Int32Array {
    return Int32Array.from(this.values(column, 'text', (text) => this.codeOf(text)));
  }

  lists(column: Column): number[][] {
    return this.values(column, 'a list', (text) => this.listOf(text));
  }

  conditions(column: Column): Float64Array {
    return Float64Array.from(
      this.values(column, 'yes or no', (text) =>
        YES.test(text) ? 1 : text === '' || NO.test(text) ? 0 : undefined,
      ),
    );
  }

  /** NaN is a blank. A column of yes and no counts as 1 and 0, and its blanks as no. */
  numbers(column: Column): Float64Array {
    const { cells } = column;
    let first = 0;
    while (first < cells.length && isBlank(folded(cells[first]))) first++;
    const text = folded(cells[first]);
    if (text === '' || (!/\d/.test(text) && (YES.test(text) || NO.test(text)))) {
      try {
        return this.conditions(column);
      } catch {
        // Its fault is then told as that of a number.
      }
    }
    return Float64Array.from(
      this.values(column, 'a number', (own) =>
        own === '' ? NaN : Number.isNaN(numberIn(own)) ? undefined : numberIn(own),
      ),
    );
  }

  /** Points on the unit sphere, three numbers each. */
  private points(side: Side, path: RulePath): Float64Array {
    const degrees = (name: string, most: number): number[] =>
      this.values(this.column(side, name, path), `a number of degrees, up to ${most}`, (text) => {
        const number = numberIn(text.replace(',', '.'));
        return text === '' ? NaN : Math.abs(number) <= most ? (number * Math.PI) / 180 : undefined;
      });
    const [latitudes, longitudes] = [degrees('latitude', 90), degrees('longitude', 360)];
    const points = new Float64Array(3 * latitudes.length);
    latitudes.forEach((latitude, row) => {
      points[3 * row] = Math.cos(latitude) * Math.cos(longitudes[row]);
      points[3 * row + 1] = Math.cos(latitude) * Math.sin(longitudes[row]);
      points[3 * row + 2] = Math.sin(latitude);
    });
    return points;
  }

  /** Great-circle km, or NaN if a place is blank. */
  distance(path: RulePath): (student: number, school: number) => number {
    return this.once('distance', () => {
      const [homes, sites] = [this.points('student', path), this.points('school', path)];
      return (student: number, school: number) => {
        const x = homes[3 * student] - sites[3 * school];
        const y = homes[3 * student + 1] - sites[3 * school + 1];
        const z = homes[3 * student + 2] - sites[3 * school + 2];
        return 2 * EARTH_KM * Math.asin(Math.min(1, Math.sqrt(x * x + y * y + z * z) / 2));
      };
    });
  }
}
