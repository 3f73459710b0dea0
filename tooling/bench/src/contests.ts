// What is measured beside what.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatDimacs } from '@smcut/flow';
import { writeProblem } from '@smcut/io';
import { type GraphName, graphs } from './graphs.js';
import { driver, here, node, type Runner, trial } from './runners.js';
import { type WorkloadName, workloads } from './workloads.js';

export interface Contest {
  readonly work: string;
  readonly ours: Runner;
  /** By name. The fastest is the one compared with. */
  readonly peers?: Readonly<Record<string, Runner>>;
  /** Whether the peers do the same job, and so must find the same value. */
  readonly sameAnswer?: boolean;
  /** Runs, where the usual number would be too many or too few. */
  readonly runs?: number;
}

/** Gets a scratch folder. */
type Group = (folder: string) => Iterable<Contest> | AsyncIterable<Contest>;

const command = here('../../../apps/cli/dist/smcut.js');
const solving = (name: WorkloadName, scale = 1, threads = 1): Runner =>
  trial('workload', name, scale, threads);

async function writeDistrict(folder: string, scale: number, format: 'json' | 'csv'): Promise<string> {
  const path = join(folder, `district-${scale}-${format}`);
  const { files } = await writeProblem(await workloads.district.make(scale), format);
  mkdirSync(path);
  for (const { name, bytes } of files) writeFileSync(join(path, name), bytes);
  return format === 'json' ? join(path, files[0].name) : path;
}

async function* cuts(folder: string): AsyncGenerator<Contest> {
  const drivers = Object.entries({
    LEMON: driver('lemon', 'liblemon-dev', folder),
    Boost: driver('boost', 'libboost-graph-dev', folder),
  });
  for (const name of Object.keys(graphs) as GraphName[]) {
    const network = await graphs[name]();
    const [path, finitePath] = [join(folder, `${name}.max`), join(folder, `${name}-finite.max`)];
    writeFileSync(path, formatDimacs(network));
    writeFileSync(finitePath, formatDimacs(network, { infinity: 2 ** 40 }));
    const peers = Object.fromEntries(
      drivers.flatMap(([peer, run]) => (run ? [[peer, run(finitePath)]] : [])),
    );
    const size = `${network.nodeCount.toLocaleString('en')} nodes`;
    yield { work: `Minimum cut of \`${name}\`, ${size}`, ours: trial('cut', path), peers, sameAnswer: true };
  }
}

async function* files(folder: string): AsyncGenerator<Contest> {
  for (const [format, peer] of [
    ['json', 'JSON.parse'],
    ['csv', 'Papa Parse'],
  ] as const) {
    const path = await writeDistrict(folder, 1, format);
    const work = `Reading \`district\` as ${format.toUpperCase()}`;
    yield { work, ours: trial('read', path), peers: { [peer]: trial('parseOnly', path) } };
  }
  yield {
    work: '`smcut solve` on the example',
    ours: node([
      command,
      'solve',
      here('../../../apps/cli/examples/district.json'),
      '--objective',
      'egalitarian',
    ]),
    peers: { 'node -e 0': node(['-e', '0']) },
    runs: 20,
  };
}

async function* country(folder: string): AsyncGenerator<Contest> {
  const tables = await writeDistrict(folder, 2_000_000 / 300_000, 'csv');
  const words = ['solve', tables, '--objective', 'egalitarian', '--out', join(folder, 'seats.csv')];
  const ours = node([command, ...words], { peak: true });
  yield { work: '`smcut solve` on 2,000,000 students, CSV in and out', ours, runs: 1 };
}

export const groups: Readonly<Record<string, Group>> = {
  workloads: () =>
    Object.entries(workloads).map(([name, { description }]) => ({
      work: `\`${name}\`: ${description}`,
      ours: solving(name as WorkloadName),
    })),
  threads: () =>
    (['paper', 'wide', 'city'] as const).map((name) => ({
      work: `\`${name}\` on two threads`,
      ours: solving(name, 1, 2),
      peers: { 'one thread': solving(name) },
      sameAnswer: true,
    })),
  cuts,
  peers: (): Contest[] => [
    {
      work: 'Egalitarian optimum, 200 × 200',
      ours: trial('egalitarianOptimum', 'cut'),
      peers: { 'stability LP on HiGHS': trial('egalitarianOptimum', 'program') },
      sameAnswer: true,
      runs: 2,
    },
    {
      work: 'Deferred acceptance, 1,000 × 1,000',
      ours: trial('deferredAcceptance', 'smcut'),
      peers: { 'stable-marriage': trial('deferredAcceptance', 'stable-marriage') },
      sameAnswer: true,
    },
  ],
  files,
  growth: (): Contest[] => [
    {
      work: '`district`',
      ours: solving('district'),
      peers: { 'a tenth of the students': solving('district', 0.1) },
    },
    { work: '`paper`, 500,000 scenarios', ours: solving('paper', 10), peers: { '50,000': solving('paper') } },
    { work: '1,000,000 sampled scenarios of `paper`', ours: trial('millionScenarios'), runs: 1 },
  ],
  models: () => [
    {
      work: '`dense` with 10,000 two-student terms',
      ours: trial('twoStudentTerms'),
      peers: { egalitarian: solving('dense') },
    },
    {
      work: '`district`, 50,000 families at one school',
      ours: trial('sameSchool'),
      peers: { egalitarian: solving('district') },
    },
  ],
  exact: () =>
    [50, 100, 200, 400].map((size) => ({
      work: `Same activity, two opposed ${size} × ${size} markets`,
      ours: trial('sameActivity', size, 60),
      runs: 1,
    })),
  country,
};
