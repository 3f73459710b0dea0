// What is measured beside what.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatDimacs } from '@smcut/flow';
import { writeProblem } from '@smcut/io';
import { allocationNetwork } from './allocations.js';
import { type GraphName, graphs } from './graphs.js';
import { writePolicyTables } from './policy-tables.js';
import {
  command,
  driver,
  here,
  PEAK,
  type Runner,
  seatsTime,
  solveTime,
  trial,
  warmTrial,
  wholeTime,
} from './runners.js';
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

const solving = (name: WorkloadName, scale = 1): Runner => trial('workload', name, scale);

async function write(
  folder: string,
  name: WorkloadName,
  scale: number,
  format: 'json' | 'csv',
): Promise<string> {
  const path = mkdtempSync(join(folder, name));
  const { files } = await writeProblem(await workloads[name].make(scale), format);
  for (const file of files) writeFileSync(join(path, file.name), file.bytes);
  return format === 'json' ? join(path, files[0].name) : path;
}

async function* commands(folder: string): AsyncGenerator<Contest> {
  for (const name of Object.keys(workloads) as WorkloadName[]) {
    const { description, job } = workloads[name];
    const ours = solveTime([...job, await write(folder, name, 1, 'json'), '--threads', '1']);
    yield { work: `\`${name}\`: ${description}`, ours };
  }
}

async function* threads(folder: string): AsyncGenerator<Contest> {
  for (const scale of [1, 10]) {
    for (const name of ['paper', 'wide', 'city'] as const) {
      const words = ['two-stage', await write(folder, name, scale, 'json'), '--threads'];
      yield {
        work: `\`${name}\` on two threads${scale > 1 ? `, ${scale}× the scenarios` : ''}`,
        ours: solveTime([...words, '2']),
        peers: { 'one thread': solveTime([...words, '1']) },
        sameAnswer: true,
      };
    }
  }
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

async function* flows(folder: string): AsyncGenerator<Contest> {
  const simplex = driver('simplex', 'liblemon-dev', folder);
  for (const projects of [200, 5000]) {
    const path = join(folder, `${projects}.min`);
    writeFileSync(path, await allocationNetwork(20_000, projects));
    yield {
      work: `Minimum-cost flow, 20,000 students, ${projects.toLocaleString('en')} projects`,
      ours: trial('costFlow', path),
      peers: simplex ? { LEMON: simplex(path) } : {},
      sameAnswer: true,
    };
  }
}

function* seats(): Generator<Contest> {
  yield {
    work: '100,000 students who need 3 of 12, egalitarian',
    ours: trial('severalSeats', 3),
    peers: { 'one seat': trial('severalSeats', 1) },
  };
  for (const reach of ['national', 'local'] as const)
    yield {
      work: `40,000 applicants, 5,000 programmes, 1,000 couples, ${reach} lists`,
      ours: trial('national', 1000, reach),
      peers: { 'no couples': trial('national', 0, reach) },
    };
}

function* peers(): Generator<Contest> {
  for (const [call, run] of Object.entries({ 'first call': trial, warm: warmTrial })) {
    yield {
      work: `Egalitarian optimum, 200 × 200, ${call}`,
      ours: run('egalitarianOptimum', 'cut'),
      peers: { 'stability LP on HiGHS': run('egalitarianOptimum', 'program') },
      sameAnswer: true,
    };
    yield {
      work: `Deferred acceptance, 1,000 × 1,000, ${call}`,
      ours: run('deferredAcceptance', 'smcut'),
      peers: { 'stable-marriage': run('deferredAcceptance', 'stable-marriage') },
      sameAnswer: true,
    };
  }
}

async function* files(folder: string): AsyncGenerator<Contest> {
  for (const [format, peer] of [
    ['json', 'JSON.parse'],
    ['csv', 'Papa Parse'],
  ] as const) {
    const path = await write(folder, 'district', 1, format);
    const work = `Reading \`district\` as ${format.toUpperCase()}`;
    yield { work, ours: trial('read', path), peers: { [peer]: trial('parseOnly', path) } };
  }
  yield {
    work: '`smcut solve` on the example',
    ours: wholeTime([
      command,
      'solve',
      here('../../../apps/cli/examples/district.json'),
      '--objective',
      'egalitarian',
    ]),
    peers: { 'node -e 0': wholeTime(['-e', '0']) },
    runs: 20,
  };
}

function* exact(): Generator<Contest> {
  for (const [kind, sizes] of [
    ['opposed', [100, 400, 800]],
    ['irving-leather', [16, 32]],
  ] as const) {
    for (const size of sizes) {
      const work = `Same activity, two \`${kind}\` markets of ${size} × ${size}`;
      yield { work, ours: trial('sameActivity', kind, size, 60), runs: 1 };
    }
  }
}

function* office(): Generator<Contest> {
  const peers = { 'plain solve': solving('district') };
  for (const rule of ['minimum', 'over-and-above'] as const)
    yield {
      work: `\`district\` with tiers, lottery numbers and two \`${rule}\` reserves`,
      ours: trial('reserved', rule),
      peers,
    };
  yield {
    work: '20,000 students, 10,000 projects, 2,000 supervisors, egalitarian',
    ours: trial('projects', true),
    peers: { 'no supervisors': trial('projects', false) },
  };
  yield { work: '`fill` of `district`, 1% declines', ours: trial('afterTheMatch', 'fill'), peers };
  yield { work: 'All waiting lists of `district`', ours: trial('afterTheMatch', 'waitlists'), peers };
}

function* gains(): Generator<Contest> {
  for (const students of [30_000, 300_000])
    yield {
      work: `\`--improve\`, ${students.toLocaleString('en')} students, four tiers, a lottery for each school`,
      ours: trial('improving', students, true),
      peers: { 'plain solve': trial('improving', students, false) },
    };
  yield {
    work: 'Sibling priority on `district`, 50,000 families',
    ours: trial('siblingClaims'),
    peers: { 'plain solve': solving('district') },
  };
}

function* waivers(): Generator<Contest> {
  const peers = { 'plain solve': solving('district') };
  yield { work: 'Waivers on `district`', ours: trial('waiving', 'top'), peers };
  yield { work: 'Waivers on `district`, egalitarian', ours: trial('waiving', 'egalitarian'), peers };
}

function* draws(): Generator<Contest> {
  yield {
    work: '1,000 further draws of a compiled plan',
    ours: trial('furtherDraws', 1000),
    peers: { '1,000 deferred acceptances': trial('repeatedAcceptance', 1000) },
  };
  const peers = { '4,000 deferred acceptances': trial('repeatedAcceptance', 4000) };
  yield { work: '`chances`, 1,000 draws', ours: trial('chancesByJob', 1000), peers };
  yield { work: '`chances`, 4,000 draws', ours: trial('chancesByJob', 4000), runs: 1 };
  yield { work: '`chances` of `@smcut/planning`, 1,000 draws', ours: trial('chancesByLibrary', 1000), peers };
}

async function* policy(folder: string): AsyncGenerator<Contest> {
  const { exported, tiered, withinRadius, nearestFirst } = await writePolicyTables(folder);
  const solve = (...words: string[]): Runner => seatsTime(['solve', ...words], join(folder, 'seats.csv'));
  const peers = { 'ready-made tiers': solve(tiered) };
  yield {
    work: 'Five rules on `district`, the last a radius',
    ours: solve(exported, '--policy', withinRadius),
    peers,
    sameAnswer: true,
  };
  yield {
    work: 'Five rules on `district`, the last nearest first',
    ours: solve(exported, '--policy', nearestFirst),
    peers,
  };
}

function* queues(): Generator<Contest> {
  for (const [shape, what, sizes] of [
    ['reserve', 'one school with a reserve', [20_000, 40_000, 80_000]],
    ['supervisor', 'one supervisor of 5,000 projects', [20_000]],
  ] as const)
    for (const students of sizes)
      yield {
        work: `\`fill\`, ${what}, ${students.toLocaleString('en')} students`,
        ours: trial('oneQueue', shape, students, 'fill'),
        peers: { 'plain solve': trial('oneQueue', shape, students, 'solve') },
      };
}

function* families(): Generator<Contest> {
  for (const [job, name] of [
    ['siblings', '`siblings`'],
    ['compare', '`compare`'],
    ['priority', 'Sibling priority'],
  ] as const)
    yield {
      work: `${name}, one family of 5,000`,
      ours: trial('familiesOf', 5000, job),
      peers: { '2,500 pairs': trial('familiesOf', 2, job) },
    };
}

function* mostPlaced(): Generator<Contest> {
  const seconds = 5;
  for (const students of [1000, 10_000])
    for (const rival of ['Király', 'HiGHS'] as const)
      yield {
        work: `\`most-placed\`, ${students.toLocaleString('en')} students, ${seconds} s`,
        ours: trial('placing', 'smcut', students, seconds),
        peers: { [rival]: trial('placing', rival, students, seconds) },
        runs: 1,
      };
}

async function* country(folder: string): AsyncGenerator<Contest> {
  const tables = await write(folder, 'district', 2_000_000 / 300_000, 'csv');
  const words = ['solve', tables, '--objective', 'egalitarian', '--out', join(folder, 'seats.csv')];
  const ours = wholeTime([...PEAK, command, ...words]);
  yield { work: '`smcut solve` on 2,000,000 students, CSV in and out', ours, runs: 1 };
}

export const groups: Readonly<Record<string, Group>> = {
  workloads: commands,
  threads,
  cuts,
  flows,
  peers,
  files,
  growth: (): Contest[] => [
    {
      work: '`district`, 300,000 students',
      ours: solving('district'),
      peers: { '30,000': solving('district', 0.1) },
    },
    { work: '`paper`, 500,000 scenarios', ours: solving('paper', 10), peers: { '50,000': solving('paper') } },
    { work: '1,000,000 sampled scenarios of `paper`', ours: trial('millionScenarios'), runs: 1 },
  ],
  trees: () =>
    [
      [100, 2, 99],
      [1000, 2, 9],
      [250, 4, 3],
    ].map(([count, depth, branching]) => ({
      work: `10,000 nodes on \`paper\`: depth ${depth}, branching ${branching}`,
      ours: trial('tree', count, depth, branching),
      peers: { flat: trial('tree', 10_000, 1, 1) },
    })),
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
  office,
  policy,
  queues,
  draws,
  gains,
  waivers,
  families,
  seats,
  'most-placed': mostPlaced,
  exact,
  country,
};
