/** The work, with what it was before each change and after each undo. */
import { sizeOfRound, type Upload, type Work } from '../work.js';

export interface History {
  readonly past: readonly Work[];
  readonly work: Work;
  readonly future: readonly Work[];
}

const MOST_STEPS = 200;

export const historyOf = (work: Work): History => ({ past: [], work, future: [] });

export const changed = ({ past, work }: History, next: Work): History => ({
  past: [...past, work].slice(-MOST_STEPS),
  work: next,
  future: [],
});

export const undone = ({ past, work, future }: History): History => ({
  past: past.slice(0, -1),
  work: past[past.length - 1],
  future: [work, ...future],
});

export const redone = ({ past, work, future: [next, ...future] }: History): History => ({
  past: [...past, work],
  work: next,
  future,
});

function namesNewIn(files: readonly Upload[], old: readonly Upload[]): string | undefined {
  const fresh = files.filter(({ serial }) => old.every((other) => other.serial !== serial));
  return fresh.length > 1 ? `${fresh.length} files` : fresh.at(0)?.name;
}

/** What one step did, to follow "Undo". It is worked out, so that no control has to name its change. */
export function stepBetween(before: Work, after: Work): string {
  const opened = namesNewIn(after.data.files, before.data.files);
  const removed = namesNewIn(before.data.files, after.data.files);
  const rounds = [before, after].map(({ rounds }) => rounds.length + 1);
  const gathered = sizeOfRound(after.next) - sizeOfRound(before.next);
  if (opened && opened === removed && after.data.files.some(({ name }) => name === opened))
    return `the change to ${opened}`;
  if (opened) return after.isExample ? 'starting afresh' : `opening ${opened}`;
  if (removed) return `removing ${removed}`;
  if (rounds[1] > rounds[0]) return `making round ${rounds[1]}`;
  if (rounds[1] < rounds[0]) return `taking back round ${rounds[0]}`;
  if (JSON.stringify(before.next) !== JSON.stringify(after.next))
    return `${gathered < 0 ? 'the removal from' : 'the change to'} round ${rounds[1] + 1}`;
  if (
    JSON.stringify(before.policy) === JSON.stringify(after.policy) &&
    JSON.stringify(before.otherPolicy) !== JSON.stringify(after.otherPolicy)
  )
    return 'the change to the other policy';
  return 'the change of a rule or setting';
}
