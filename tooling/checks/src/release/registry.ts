// A throwaway registry on this machine. It has no uplink, so it neither asks nor tells any other.
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { runServer } from 'verdaccio';

export interface Registry {
  readonly url: string;
  stop(): void;
}

export function assertLoopback(url: string): void {
  if (!/^http:\/\/127\.0\.0\.1:\d+\/$/.test(url))
    throw new Error(`a rehearsal publishes only to http://127.0.0.1:PORT/, and not to ${url}`);
}

export async function startRegistry(folder: string): Promise<Registry> {
  const config = {
    self_path: join(folder, 'config.yaml'),
    storage: join(folder, 'storage'),
    uplinks: {},
    packages: { '**': { access: ['$all'], publish: ['$all'] } },
    web: { enable: false },
    log: { type: 'stdout', level: 'fatal' },
  };
  const server: Server = await runServer(config as unknown as Parameters<typeof runServer>[0]);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { address, port } = server.address() as AddressInfo;
  return { url: `http://${address}:${port}/`, stop: () => server.close().closeAllConnections() };
}
