import { packLists } from '@smcut/lattice';
import { quote, type Reporter } from '../notes.js';
import type { Draft } from './draft.js';
import { ListBuilder, rankAt } from './lists.js';

/** Couples' joint lists, whichever format they come from. */

/** Gathers the pairs of choices in any order. */
export class CouplesDraft {
  private readonly couples: {
    members: number[];
    choices: Map<string, { key: number; schools: (number | null)[] }>;
  }[] = [];
  private readonly coupleOf = new Map<number, number>();

  constructor(private readonly draft: Draft) {}

  /** Returns a function that adds one choice of this couple, where lower keys are better. It does nothing after an error. */
  join(members: number[], reporter: Reporter): (schools: (number | null)[], key: number) => void {
    const { students, lists } = this.draft;
    const [one, other] = members.map((member) => quote(students.ids[member] ?? ''));
    const refuse = (message?: string): (() => void) => {
      if (message) reporter.error(message);
      return () => undefined;
    };
    if (members.some((member) => member < 0)) return refuse();
    if (members.length !== 2 || members[0] === members[1])
      return refuse('a couple has two different members');
    const [first, second] = members.map((member) => this.coupleOf.get(member));
    if (first !== second) return refuse(`${first === undefined ? other : one} is in two couples`);
    const start = lists.preferences?.start ?? [];
    const listing = members.findIndex((member) => start[member] < start[member + 1]);
    if (first === undefined && listing >= 0)
      reporter.error(
        `${[one, other][listing]} is in a couple, and so cannot have a list of their own; remove one of the two`,
      );
    const index = first ?? this.couples.push({ members, choices: new Map() }) - 1;
    for (const member of members) this.coupleOf.set(member, index);
    const { choices, members: order } = this.couples[index];
    return (named, key) => {
      const schools = order[0] === members[0] ? named : named.toReversed();
      if (schools.length !== 2 || schools.every((school) => school === null))
        return reporter.error('a choice of a couple is two schools, or a school and a blank');
      const earlier = choices.get(schools.join());
      if (earlier)
        reporter.warn('repeat', () => `${one} and ${other} list a pair twice; it keeps its first place`);
      else if ([...choices.values()].some((choice) => choice.key === key))
        reporter.error(`${one} and ${other} give two pairs the rank ${key}; a couple's list has no ties`);
      if (key < (earlier?.key ?? Infinity)) choices.set(schools.join(), { key, schools });
    };
  }

  /** Gives each member the schools that are named for them as a list. */
  finish(): void {
    const { draft } = this;
    if (this.couples.length === 0) return;
    const couples = this.couples.map(({ members, choices }) => ({
      members,
      preferences: [...choices.values()].sort((a, b) => a.key - b.key).map(({ schools }) => schools),
    }));
    const builder = new ListBuilder(draft.log.at());
    const given = draft.lists.preferences ?? packLists([]);
    draft.students.ids.forEach((_, student) => {
      const couple = couples[this.coupleOf.get(student) ?? -1];
      const named = couple?.preferences.flatMap((pair) => pair[couple.members.indexOf(student)] ?? []);
      [...new Set(named)].forEach((school, place) => school >= 0 && builder.add(student, school, place + 1));
      for (let entry = given.start[student]; !couple && entry < given.start[student + 1]; entry++)
        builder.add(student, given.items[entry], rankAt(given, student, entry));
    });
    draft.lists.preferences = builder.build(
      draft.students.ids.length,
      draft.schools.ids.length,
      () => undefined,
    );
    draft.choiceNumbers = undefined;
    draft.couples = couples;
  }
}
