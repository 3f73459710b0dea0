/** Drives an installed Firefox by its own protocol, Marionette. Playwright needs a build of its own. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

export interface Firefox {
  /** Sends a WebDriver command, such as `Navigate`. */
  send<T>(command: string, parameters?: object): Promise<T>;
  close(): Promise<void>;
}

type Response = [kind: 1, id: number, error: { message: string } | null, result: { value?: unknown }];

/** The one that SMCUT_FIREFOX names, or else the first on the PATH. */
export function findFirefox(env = process.env): string | undefined {
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const paths = ['firefox', 'firefox-esr'].flatMap((name) => folders.map((folder) => join(folder, name)));
  return env.SMCUT_FIREFOX ?? paths.find(existsSync);
}

export async function startFirefox(path: string): Promise<Firefox> {
  const profile = mkdtempSync(join(tmpdir(), 'smcut-firefox-'));
  writeFileSync(join(profile, 'user.js'), 'user_pref("marionette.port", 0);\n');
  const child = spawn(path, ['--headless', '--marionette', '--no-remote', '--profile', profile], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exited = once(child, 'exit');
  const port = await new Promise<number>((resolve, reject) => {
    let log = '';
    child.stdout.on('data', (chunk: Buffer) => {
      const found = /Listening on port (\d+)\s/.exec((log += chunk.toString()));
      if (found) resolve(Number(found[1]));
    });
    exited.then(() => reject(new Error(`Firefox stopped: ${log}`)), reject);
  });

  // A message is its length in bytes, a colon, and JSON.
  const socket = connect(port, '127.0.0.1');
  const waiting = new Map<number, (response: Response) => void>();
  let [unread, sent] = [Buffer.alloc(0), 0];
  socket.on('data', (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (let colon; (colon = unread.indexOf(':')) > 0;) {
      const end = colon + 1 + Number(unread.subarray(0, colon).toString());
      if (unread.length < end) return;
      const response = JSON.parse(unread.subarray(colon + 1, end).toString()) as Response;
      unread = unread.subarray(end);
      waiting.get(response[1])?.(response);
    }
  });
  await once(socket, 'data');

  const send = <T>(command: string, parameters: object = {}): Promise<T> =>
    new Promise((resolve, reject) => {
      waiting.set(++sent, ([, , error, result]) =>
        error ? reject(new Error(`${command}: ${error.message}`)) : resolve(result.value as T),
      );
      const message = JSON.stringify([0, sent, `WebDriver:${command}`, parameters]);
      socket.write(`${Buffer.byteLength(message)}:${message}`);
    });
  return {
    send,
    async close() {
      socket.destroy();
      child.kill();
      await exited;
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
