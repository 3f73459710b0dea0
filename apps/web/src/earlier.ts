/** Work as earlier versions of the page saved and kept it, with rules of their own in place of a policy. */
import type { ReadOptions } from '@smcut/io';
import type { Policy } from '@smcut/jobs';
import { amended } from './policy.js';
import { keyOf, offeredIn, type Work } from './work.js';

interface EarlierRules {
  readonly method?: string;
  readonly keepTiers?: number;
}

function methodIn({ method, keepTiers }: EarlierRules): Policy {
  if (method === 'plain') return {};
  if (method === 'improve') return { improve: true };
  if (method === 'most-placed') return { objectives: ['most-placed', 'student-optimal'] };
  if (method !== 'by-school' && method !== 'by-activity') throw new Error('its rules are damaged');
  return { siblingPriority: true, by: method === 'by-school' ? 'school' : 'activity', keepTiers };
}

export function upgraded(old: Work): Work {
  const { tieBreak, seed, familyLottery, reserveRule, ...settings }: ReadOptions = old.data.settings;
  const lottery = amended<NonNullable<Policy['lottery']>>({}, { tieBreak, seed, familyLottery });
  const policy = amended(methodIn(old.policy as EarlierRules), { lottery, reserveRule });
  const work = { ...old, data: { ...old.data, settings }, policy };
  const table = offeredIn(old);
  return { ...work, offered: table && { of: keyOf(work), table } };
}
