/** Why an office's own rules put one student behind another, told to the first. */
import type { Mark, Unmet } from '@smcut/admissions';
import { amountOf } from '../../parts/credentials.js';
import type { Application, LastAdmitted } from './applications.js';

/** The rule by its name, with what the family's own record says. */
export function unmetText({ rule, facts }: Unmet): string {
  const told = facts.map(({ column, value }) =>
    column === 'distance' && value
      ? `you live ${value} away`
      : `your “${column}” is ${value === '' ? 'blank' : `“${value}”`}`,
  );
  return `“${rule}”, which you do not meet${told.length > 0 ? ` (${told.join(', ')})` : ''}`;
}

/** Undefined if the policy does not tell them apart. @param whose Such as "the last admitted". */
export function policyComparison(
  { credentials }: Application,
  last: LastAdmitted,
  whose: string,
): string | undefined {
  const start = whose[0].toUpperCase() + whose.slice(1);
  if (last.guarantee && !credentials.guarantee) return `${start} had a guarantee there.`;
  const { line, unmet } = last.decidedBy ?? {};
  if (line === undefined) return undefined;
  if (unmet) return `${start} met ${unmetText(unmet)}.`;
  const [mine, theirs] = [credentials.marks?.[line], last.marks?.[line]] as Mark[];
  const shared = (last.marks ?? [])
    .slice(0, line)
    .flatMap(({ rule, value }) => (rule !== null && value === undefined ? `“${rule}”` : []));
  const lead = shared.length > 0 ? `Like you, ${whose} met ${shared.join(' and ')}. ` : '';
  if (mine.value === null)
    return `${lead}You have no ${mine.rule} on record, and ${whose} had ${amountOf(theirs, mine)}.`;
  if (mine.unit)
    return `${lead}You live ${amountOf(mine, theirs)} away, and ${whose} ${amountOf(theirs, mine)}.`;
  return `${lead}By “${mine.rule}” you have ${amountOf(mine)}, and ${whose} had ${amountOf(theirs)}.`;
}
