import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { exampleWork } from '../example.js';
import type { Work } from '../work.js';
import { changed, type History, historyOf, redone, undone } from './history.js';
import { erase, keep, recall, STORE_NAME } from './store.js';

/** `unreadable`: work was kept that this page cannot open. It is left as it is until the user erases it. */
export type Keeping = 'nothing' | 'writing' | 'kept' | 'refused' | 'unreadable';

export interface Start {
  readonly history: History;
  readonly keeping: Keeping;
}

export interface Desk extends History {
  readonly keeping: Keeping;
  /** Makes a step that can be undone. */
  readonly change: (work: Work) => void;
  /** Notes something on the present work, which is no step of its own. */
  readonly amend: (change: (work: Work) => Work) => void;
  readonly undo: () => void;
  readonly redo: () => void;
  readonly erase: () => Promise<void>;
}

export async function startingPoint(): Promise<Start> {
  const history = historyOf(exampleWork());
  try {
    const kept = await recall();
    return kept ? { history: kept, keeping: 'kept' } : { history, keeping: 'nothing' };
  } catch (error) {
    return { history, keeping: error instanceof DOMException ? 'refused' : 'unreadable' };
  }
}

/** Tabs follow each other, or a stale one would write over newer work, or bring back what was erased. */
const tabs = new BroadcastChannel(STORE_NAME);

/** The office's work, which is kept in the browser as it changes. */
export function useDesk(start: Start): Desk {
  const [history, setHistory] = useState(start.history);
  const [keeping, setKeeping] = useState(start.keeping);
  const disk = useRef({ wanted: history, queue: Promise.resolve(), isErased: false }).current;
  const isUntouched = history.past.length + history.future.length === 0;

  useLayoutEffect(() => {
    if (history === disk.wanted || isUntouched || keeping === 'unreadable') return;
    disk.wanted = history;
    setKeeping('writing');
    const isNewest = (): boolean => disk.wanted === history && !disk.isErased;
    const write = async (): Promise<void> => {
      if (!isNewest()) return;
      await keep(history);
      tabs.postMessage('kept');
      if (isNewest()) setKeeping('kept');
    };
    disk.queue = disk.queue.then(write).catch(() => setKeeping('refused'));
  }, [history]);

  // Loading the page again also empties the worker's memory.
  const leave = (): void => {
    disk.isErased = true;
    location.reload();
  };

  useEffect(() => {
    const follow = async (): Promise<void> => {
      const next = await startingPoint();
      if (next.keeping === 'kept') setHistory((disk.wanted = next.history));
      setKeeping(next.keeping);
    };
    tabs.onmessage = ({ data }) => (data === 'erased' ? leave() : void follow());
  }, []);

  const isAtRisk = !isUntouched && !history.work.isExample && keeping !== 'kept';
  useLayoutEffect(() => {
    const ask = (event: Event): void => {
      if (isAtRisk && !disk.isErased) event.preventDefault();
    };
    addEventListener('beforeunload', ask);
    return () => removeEventListener('beforeunload', ask);
  }, [isAtRisk]);

  return {
    ...history,
    keeping,
    change: (work) => setHistory((old) => changed(old, work)),
    amend: (change) =>
      setHistory((old) => {
        const work = change(old.work);
        return work === old.work ? old : { ...old, work };
      }),
    undo: () => setHistory((old) => (old.past.length > 0 ? undone(old) : old)),
    redo: () => setHistory((old) => (old.future.length > 0 ? redone(old) : old)),
    async erase() {
      disk.isErased = true;
      try {
        await disk.queue.then(erase);
      } catch (cause) {
        disk.isErased = false;
        throw new Error('The browser would not erase the work. Clear this site’s data in its settings.', {
          cause,
        });
      }
      tabs.postMessage('erased');
      leave();
    },
  };
}
