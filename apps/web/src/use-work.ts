import { counted } from '@smcut/report';
import { useEffect, useState } from 'preact/hooks';
import { exampleWork } from './example.js';
import { offer } from './parts/downloads.js';
import { opened, type Upload, type Work } from './work.js';

interface Desk {
  readonly work: Work;
  readonly setWork: (work: Work) => void;
  /** Opens tables, or saved work. Returns the step to go on from, or nothing if the user would rather not. */
  readonly open: (files: readonly Upload[]) => Promise<string | undefined>;
  readonly save: () => Promise<void>;
}

/** The office's work. Rounds that are not saved are never dropped without asking. */
export function useWork(): Desk {
  const [work, setWork] = useState(exampleWork);
  const [saved, setSaved] = useState<Work>();
  const isAtRisk = work.rounds.length > 0 && work !== saved && !work.isExample;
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
    const question = `Opening this starts again, and drops ${counted(work.rounds.length, 'later round')} that you have not saved. Go on?`;
    if (isAtRisk && !confirm(question)) return undefined;
    setWork(restored ?? opened(work, files));
    setSaved(restored);
    return restored?.rounds.length ? '#changes' : '#data';
  }

  async function save(): Promise<void> {
    const { pack } = await import('./archive.js');
    offer(await pack(work), `smcut-round-${work.rounds.length + 1}.zip`);
    setSaved(work);
  }

  return { work, setWork, open, save };
}
