import { writeSync } from 'node:fs';
import { printable } from '@smcut/jobs';

const STANDARD_OUTPUT = 1;

type Write = (data: Uint8Array, done: (error?: Error | null) => void) => boolean;

let writeToStream: Write | undefined;
let hasTold = false;
let hasStatus = false;

function outputStream(): Write {
  // Failures reach the callback of the write that met them.
  return (writeToStream ??= process.stdout.on('error', () => {}).write.bind(process.stdout));
}

/** Node's streams take longer to load than a small market to solve, so they get only what is left. */
function writeDirectly(bytes: Uint8Array): Uint8Array {
  // A Windows console needs the stream to convert its text.
  if (process.platform === 'win32') return bytes;
  try {
    return bytes.subarray(writeSync(STANDARD_OUTPUT, bytes));
  } catch {
    return bytes;
  }
}

/** Resolves once a pipe has taken it all. A reader that has gone, as `head` does, is no failure. */
export async function print(data: string | Uint8Array): Promise<void> {
  showStatus();
  const rest = writeDirectly(typeof data === 'string' ? Buffer.from(data) : data);
  if (rest.length === 0) return;
  const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) =>
    outputStream()(rest, done),
  );
  if (error && error.code !== 'EPIPE' && error.code !== 'ERR_STREAM_DESTROYED') throw error;
}

function errorStream(): NodeJS.WriteStream {
  if (!hasTold) process.stderr.on('error', () => {});
  hasTold = true;
  return process.stderr;
}

/** Says on a terminal what is going on, in a line that the next replaces. With no text, the line is cleared. */
export function showStatus(text = ''): void {
  if ((text === '' && !hasStatus) || !process.stderr.isTTY || process.env.TERM === 'dumb') return;
  hasStatus = text !== '';
  errorStream().write(`\r${printable(text).slice(0, process.stderr.columns - 1)}\x1b[K`);
}

/** Writes lines to standard error. */
export function tell(message: string): void {
  showStatus();
  errorStream().write(`${message.split('\n').map(printable).join('\n')}\n`);
}

/** From now on, what other code prints goes to standard error. */
export function reserveStandardOutput(): void {
  outputStream();
  process.stdout.write = errorStream().write.bind(process.stderr);
}

/** Ends the process, whatever timers or threads are left, once standard error has drained. */
export function exit(status: number): void {
  if (hasTold) process.stderr.write('', () => process.exit(status));
  else process.exit(status);
}
