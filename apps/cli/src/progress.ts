import type { RunOptions } from '@smcut/two-stage';

/** A job that ends sooner shows no bar. */
const QUIET_MS = 300;

/** Runs a job, with a bar on standard error if that is a terminal. */
export async function withProgress<T>(job: (onProgress: RunOptions['onProgress']) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return job(undefined);
  const { SingleBar } = (await import('cli-progress')).default;
  // The terminal's modes are left alone, so Ctrl-C can end the process at once with nothing to undo.
  const bar = new SingleBar({
    format: '{bar} {percentage}%  {value} of {total} scenarios, about {eta_formatted} left',
    barsize: 24,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    etaBuffer: 100,
    clearOnComplete: true,
    linewrap: true,
  });
  const showAt = performance.now() + QUIET_MS;
  try {
    return await job(({ done, total }) => {
      if (bar.isActive) bar.update(done);
      else if (performance.now() > showAt) bar.start(total, done);
    });
  } finally {
    bar.stop();
  }
}
