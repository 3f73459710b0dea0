/** Students by the cell that names their family. */
import type { Draft } from '../../build/draft.js';
import { fold, isSpreadsheetError } from '../../build/ids.js';
import { tickIn } from '../../infer/languages.js';
import { meansBlank } from '../../infer/vocabulary.js';
import { quote, type Reporter } from '../../notes.js';

const [MOST_PLAUSIBLE, MOST_MARKED] = [8, 3];
const NO_FAMILY =
  /^([^\p{L}\d]+|#\D+|-1|9{4,}|xx+|unk(nown)?|undefined|missing|blank|empty|tb[acd]|nat|\\n|none given|[nks][./] ?[adn]\.?|not? (known|applicable|given|sure|aplica|siblings?|family)\.?|only child|single|keine?|unbekannt|ningun[oa]|desconocid[oa]|sin datos|aucune?|inconnue?|geen|onbekend|なし|不明|[无無]|없음)$/iu;
const CODE = /^\p{L}{0,4}[-_#]?\d[\d-]*$/u;

export class Families {
  private readonly members = new Map<string, { name: string; students: Set<string> }>();

  add(name: string, student: string): void {
    if (name === '' || meansBlank(name)) return;
    const family = this.members.get(fold(name)) ?? { name, students: new Set<string>() };
    this.members.set(fold(name), family);
    family.students.add(student);
  }

  /** Call it once all students are known. */
  addTo(draft: Draft, reporter: Reporter): void {
    const [codes, others] = [true, false].map(
      (isCode) =>
        [...this.members].filter(
          ([key, { students }]) => CODE.test(key) === isCode && (isCode || students.size > 1),
        ).length,
    );
    // Among codes, a rare word in any language says that there is none.
    const isStray = (key: string): boolean => codes >= 3 * others && !/\d/.test(key);
    for (const [key, { name, students }] of this.members) {
      if (students.size < 2) continue;
      const isNone = this.namesNone(key, name) || isStray(key);
      if (isNone)
        reporter.warn(
          `read the family ${quote(name)} as none, so its ${students.size} students are not siblings; if they are, give the family another name`,
        );
      else draft.addSiblings([...students], reporter);
      if (!isNone && (students.size > MOST_PLAUSIBLE || /^(0+|x)$/.test(key)))
        reporter.warn(
          students.size > MOST_PLAUSIBLE ? 'large family' : 'doubtful family',
          () =>
            `the family ${quote(name)} has ${students.size} students; if they are not siblings, empty those cells`,
        );
    }
  }

  private namesNone(key: string, name: string): boolean {
    const { members } = this;
    const isLike = (...others: string[]): boolean =>
      others.every((other) => members.has(other)) &&
      [...members].some(
        ([other, { students }]) => other !== key && students.size >= (members.get(key)?.students.size ?? 0),
      );
    // Families may be counted from 0, or lettered.
    if (/^0+$/.test(key)) return !isLike(`${key.slice(1)}1`);
    const letter = (step: number): string => String.fromCharCode(key.charCodeAt(0) + step);
    // An x on a few rows, with nothing else in the column, marks one family.
    if (key === 'x' && members.size === 1) return (members.get(key)?.students.size ?? 0) > MOST_MARKED;
    if (/^[jnxy]$/.test(key)) return !isLike(letter(-1)) && !isLike(letter(1));
    const bare = name.replace(/^[(<[](.+)[)>\]]$/, '$1');
    return isSpreadsheetError(name) || NO_FAMILY.test(bare) || meansBlank(bare) || tickIn(name) !== undefined;
  }
}
