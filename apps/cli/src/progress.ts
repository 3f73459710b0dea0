import type { SearchOptions } from '@smcut/jobs';
import type { RunOptions } from '@smcut/two-stage';

type Show = (done: number, total: number, fields?: object) => void;

/** A job that ends sooner shows no bar. */
const QUIET_MS = 300;

/** Runs a job, with a bar on standard error if that is a terminal. */
async function withBar<T>(text: string, job: (show?: Show) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return job(undefined);
  const { SingleBar } = (await import('cli-progress')).default;
  // The terminal's modes are left alone, so Ctrl-C can end the process at once with nothing to undo.
  const bar = new SingleBar({
    format: `{bar} {percentage}%  ${text}`,
    barsize: 24,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    etaBuffer: 100,
    clearOnComplete: true,
    linewrap: true,
  });
  const showAt = performance.now() + QUIET_MS;
  try {
    return await job((done, total, fields) => {
      if (bar.isActive) bar.update(done, fields);
      else if (performance.now() > showAt) bar.start(total, done, fields);
    });
  } finally {
    bar.stop();
  }
}

export const withProgress = <T>(
  job: (onProgress: RunOptions['onProgress']) => Promise<T>,
  text = '{value} of {total} scenarios, about {eta_formatted} left',
): Promise<T> => withBar(text, (show) => job(show && (({ done, total }) => show(done, total))));

export const withSearchProgress = <T>(
  job: (onProgress: SearchOptions['onProgress']) => Promise<T>,
): Promise<T> =>
  withBar('{unplaced} without a seat (bound {bound}); Ctrl-C cancels', (show) =>
    job(show && (({ done, ...fields }) => show(Math.round(100 * done), 100, fields))),
  );
