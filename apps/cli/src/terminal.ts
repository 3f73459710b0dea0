import { printable } from '@smcut/jobs';

type Write = (data: string | Uint8Array, done: (error?: Error | null) => void) => boolean;

let writeResult: Write | undefined;

function standardOutput(): Write {
  // Failures reach the callback of the write that met them.
  return (writeResult ??= process.stdout.on('error', () => {}).write.bind(process.stdout));
}

/** Resolves once a pipe has taken it all. A reader that has gone, as `head` does, is no failure. */
export function print(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) =>
    standardOutput()(data, (error) =>
      !error || (error as NodeJS.ErrnoException).code === 'EPIPE' ? resolve() : reject(error),
    ),
  );
}

/** Writes lines to standard error. */
export function tell(message: string): void {
  if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => {});
  process.stderr.write(`${message.split('\n').map(printable).join('\n')}\n`);
}

/** From now on, what other code prints goes to standard error. */
export function reserveStandardOutput(): void {
  standardOutput();
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

/** Ends the process, whatever timers or threads are left, once standard error has drained. */
export function exit(status: number): void {
  process.stderr.write('', () => process.exit(status));
}
