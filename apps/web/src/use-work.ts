import { useEffect, useState } from 'preact/hooks';
import type { Restored } from './archive.js';
import type { Task } from './engine.js';
import { exampleWork } from './example.js';
import { opened, sizeOfRound, type Upload, type Work } from './work.js';

interface Desk {
  readonly work: Work;
  readonly setWork: (work: Work) => void;
  /** Opens tables, or saved work. Returns the step to go on from, or nothing if the user would rather not. */
  readonly open: (files: readonly Upload[]) => Promise<string | undefined>;
  readonly save: Task<Blob>;
  /** The saved work that was opened, while its seats should still be the same. */
  readonly restored?: Restored;
}

/** The office's work. Rounds and changes that are not saved are never dropped without asking. */
export function useWork(): Desk {
  const [work, setWork] = useState(exampleWork);
  const [saved, setSaved] = useState<Work>();
  const [origin, setOrigin] = useState<Restored>();
  const isAsOpened = (['data', 'policy', 'rounds'] as const).every((part) => origin?.[part] === work[part]);
  const isAtRisk =
    (work.rounds.length > 0 || sizeOfRound(work.next) > 0) && work !== saved && !work.isExample;
  useEffect(() => {
    if (!isAtRisk) return undefined;
    const ask = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', ask);
    return () => removeEventListener('beforeunload', ask);
  }, [isAtRisk]);

  async function open(files: readonly Upload[]): Promise<string | undefined> {
    const archive = files.find(({ name }) => /\.zip$/i.test(name));
    if (archive && files.length > 1)
      throw new Error(`Open ${archive.name} by itself, or the other files without it.`);
    const restored = archive && (await (await import('./archive.js')).unpack(archive));
    const question = 'Opening this drops the rounds and changes that you have not saved. Go on?';
    if (isAtRisk && !confirm(question)) return undefined;
    setWork(restored ?? opened(work, files));
    setSaved(restored);
    setOrigin(restored);
    return restored && restored.rounds.length + sizeOfRound(restored.next) > 0 ? '#changes' : '#data';
  }

  const save: Task<Blob> = async (api) => {
    const { pack } = await import('./archive.js');
    // Work that gives no seats yet, as its files have faults, can be saved too.
    const offered = await api.download(work, 'matching').catch(() => undefined);
    const archive = await pack(work, offered);
    setSaved(work);
    return archive;
  };

  return { work, setWork, open, save, restored: isAsOpened ? origin : undefined };
}
