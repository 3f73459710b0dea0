/** What a result says of the policy that it was made with. */
import { madeWithOf } from '@smcut/io';
import type { Fact } from '@smcut/report';
import { mechanismOf } from '../mechanisms/records.js';
import { policyOf, type Stamp } from '../policy/job-plan.js';
import type { Policy } from '../policy/policy.js';

/** Results that are older than policies say it in other fields. */
export const policyIn = (result: Stamp): Policy =>
  result.policy ?? policyOf({ madeWith: madeWithOf(result) });

/** The rules that depart from priorities and the lottery alone. */
export function departureFacts(result: Stamp & { readonly weak?: true }): (Fact | undefined)[] {
  const policy = policyIn(result);
  return [
    mechanismOf(policy).summarise?.(policy),
    result.weak && [
      'Ties',
      'among equals, the first offers went by what suited the applicants together, not by lottery alone',
    ],
  ];
}

export const leftAsideFact = ({ leftAside }: Stamp): Fact | undefined =>
  leftAside && [
    'Left aside',
    `${leftAside.join(', ')}: ${leftAside.includes('minimum sizes') ? 'not applied here, so a school may fall below its minimum' : 'no bearing on this command'}`,
  ];
