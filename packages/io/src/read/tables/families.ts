/** Students by the cell that names their family. */
import type { Draft } from '../../build/draft.js';
import { fold, isSpreadsheetError } from '../../build/ids.js';
import { meansBlank, tickIn } from '../../infer/vocabulary.js';
import { quote, type Reporter } from '../../notes.js';

const MOST_PLAUSIBLE = 8;
const NO_FAMILY =
  /^(\?+|-1|unknown|undefined|missing|blank|empty|tb[acd]|n\.[ad]\.?|not (known|applicable|given)|no (siblings?|family)|only child|single|keine?|ningun[oa]|aucune?|geen)$/i;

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
    for (const [key, { name, students }] of this.members) {
      if (students.size < 2) continue;
      if (this.namesNone(key, name))
        reporter.warn(
          `read the family ${quote(name)} as none, so its ${students.size} students are not siblings; if they are, give the family another name`,
        );
      else draft.addSiblings([...students], reporter);
      if (students.size > MOST_PLAUSIBLE && !this.namesNone(key, name))
        reporter.warn(
          'large family',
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
    if (/^[nxy]$/.test(key)) return !isLike(letter(-1)) && !isLike(letter(1));
    return isSpreadsheetError(name) || NO_FAMILY.test(name) || tickIn(name) !== undefined;
  }
}
