// The quick search: run deferred acceptance, grant the claims that the result earns, and repeat.
import { seededRandom } from '@smcut/lattice';
import { ModelError } from '@smcut/representability';
import type { Contest } from './contest.js';
import type { Referee, Ruling } from './referee.js';

/** After these rounds only some students' claims change at a time, which breaks most cycles. */
const FULL_ROUNDS = 4;
const UPDATED_SHARE = 0.6;
/** How often a matching is made fair, so that there is a best one to keep. */
const SETTLE_EVERY = 12;
/** Without reserves, settling always gives a fair matching. With them it is tried this many more times. */
const SPARE_ROUNDS = 500;

/**
 * Withdraws unearned claims until none matters. With reserves, a claim to one's own seat can free a reserved one for
 * another student, so each such claim is then granted once. The ruling is unfair if neither is left to do.
 */
function settle(referee: Referee, start: Uint8Array, ruling: Ruling): Ruling {
  const [granted, tried] = [start.slice(), new Uint8Array(start.length)];
  while (!ruling.isFair) {
    let changes = 0;
    for (let application = 0; application < granted.length; application++) {
      if (granted[application] > referee.earned[application]) changes++;
      granted[application] &= referee.earned[application];
    }
    for (const own of changes > 0 ? [] : ruling.held)
      if (own >= 0 && referee.earned[own] > (granted[own] | tried[own]))
        changes += granted[own] = tried[own] = 1;
    if (changes === 0) break;
    ruling = referee.rule(referee.match(granted));
  }
  return ruling;
}

/** Whether a sibling would rather be on this student's campus than where they are. */
function isFollowed({ households, campusOf, market }: Contest, student: number, held: Int32Array): boolean {
  const { start } = market.preferences;
  for (const sibling of households[student]) {
    if (sibling === student) continue;
    for (let own = start[sibling]; own < start[sibling + 1] && own !== held[sibling]; own++)
      if (campusOf[own] === campusOf[held[student]]) return true;
  }
  return false;
}

/** The fair matching with the fewest unmet claims that these rounds find. */
export function iterate(contest: Contest, referee: Referee, rounds: number, signal?: AbortSignal): Ruling {
  const { kin, market } = contest;
  const { start } = market.preferences;
  const granted = new Uint8Array(contest.campusOf.length);
  const random = seededRandom(0);
  let best: Ruling | undefined;
  for (let round = 1; ; round++) {
    signal?.throwIfAborted();
    let ruling = referee.rule(referee.match(granted));
    const { held } = ruling;
    const before = round % SETTLE_EVERY === 0 || round >= rounds ? granted.slice() : null;
    for (const student of kin) {
      if (round > FULL_ROUNDS && random() > UPDATED_SHARE) continue;
      for (let own = start[student]; own < start[student + 1]; own++) granted[own] = referee.earned[own];
      // A provider is lifted at once, or the twin whom they bring in would displace them, and so on for ever.
      if (referee.onMerit[student] && isFollowed(contest, student, held)) granted[held[student]] = 1;
    }
    if (before) ruling = settle(referee, before, ruling);
    if (ruling.isFair && (!best || ruling.unmet.length < best.unmet.length)) best = ruling;
    if (best && (best.unmet.length === 0 || round >= rounds)) return best;
    if (round > rounds + SPARE_ROUNDS)
      throw new ModelError(
        'no fair matching was found with sibling priority under these reserves; try another lottery',
        { code: 'none-found' },
      );
  }
}
