/** The rules that a result was made with, which its problem does not show. */
import type { ReserveRule } from '@smcut/admissions';
import { type Fields, isFields, toNumber } from '../read/document/cursor.js';
import { quote, type Reporter } from '../notes.js';
import { reserveRules } from '../build/rules.js';

export interface MadeWith {
  /** Present if seats were reserved. */
  readonly reserveRule?: ReserveRule;
  /** Present if ties may have fallen otherwise than the lottery had them. */
  readonly weak?: true;
  readonly siblingPriority?: { readonly by: 'school' | 'activity'; readonly keepTiers?: number };
}

const CAMPUSES = ['school', 'activity'] as const;

const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {});

function checked(rule: unknown, weak: unknown, campus: unknown, tiers: unknown): MadeWith {
  const reserveRule = reserveRules.find((known) => known === rule);
  const [by, keepTiers] = [CAMPUSES.find((known) => known === campus), toNumber(tiers)];
  return {
    ...(reserveRule && { reserveRule }),
    ...(weak === true && { weak }),
    ...(by && { siblingPriority: { by, ...(keepTiers !== undefined && { keepTiers }) } }),
  };
}

/** From the fields of a result. */
export function madeWithOf(result: unknown): MadeWith {
  const { rules, weak, siblingPriority } = fieldsOf(result);
  const { by, keepTiers } = fieldsOf(siblingPriority);
  return checked(fieldsOf(fieldsOf(rules).reserves).rule, weak, by, keepTiers);
}

const termsOf = ({ reserveRule, weak, siblingPriority }: MadeWith): string[] =>
  [
    reserveRule && `reserve-rule=${reserveRule}`,
    weak && 'weak',
    siblingPriority && `sibling-priority=${siblingPriority.by}`,
    siblingPriority?.keepTiers === undefined ? undefined : `keep-tiers=${siblingPriority.keepTiers}`,
  ].filter((term) => term !== undefined);

/**
 * A result's rules as the cell that `readMatching` reads under the header `made with`. Empty if it has none.
 */
export const madeWithCell = (result: object): string => termsOf(madeWithOf(result)).join('; ');

export function readMadeWith(cell: string, reporter: Reporter): MadeWith {
  const terms = cell.toLowerCase().replace(/\s/g, '').split(';').filter(Boolean);
  const valueOf = (name: string): string | undefined =>
    terms.find((term) => term.startsWith(`${name}=`))?.slice(name.length + 1);
  const made = checked(
    valueOf('reserve-rule'),
    terms.includes('weak'),
    valueOf('sibling-priority'),
    valueOf('keep-tiers'),
  );
  for (const term of terms.filter((each) => !termsOf(made).includes(each)))
    reporter.warn('made with', () => `ignored ${quote(term)} under "made with", as it names no rule`);
  return made;
}
