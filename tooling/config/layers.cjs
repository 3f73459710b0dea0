// Rules for dependency-cruiser. They hold for source; tests may import what they like.

/** For each package, the others that it may import. Apps may import any package. */
const layers = {
  flow: [],
  lattice: [],
  representability: ['flow', 'lattice'],
  exact: ['flow', 'lattice', 'representability'],
  siblings: ['lattice', 'representability', 'exact'],
  'two-stage': ['flow', 'lattice', 'representability'],
  admissions: ['lattice'],
  ties: ['flow', 'lattice', 'exact'],
  waivers: ['lattice'],
  planning: ['lattice'],
  couples: ['lattice', 'exact'],
  io: ['lattice', 'admissions'],
  report: [],
  jobs: [
    'flow',
    'lattice',
    'representability',
    'exact',
    'siblings',
    'two-stage',
    'admissions',
    'ties',
    'waivers',
    'planning',
    'couples',
    'io',
    'report',
  ],
};

const packages = (names) => `^packages/(${names.join('|')})/`;
const source = '^((?:packages|apps)/[^/]+)/src/';
const nodeOnly = '^packages/[^/]+/src/(threads|worker)\\.ts$';

const rules = [
  ...Object.entries(layers).map(([name, uses]) => ({
    name: `layer-of-${name}`,
    from: { path: `^packages/${name}/src/` },
    to: { path: '^packages/', pathNot: packages([name, ...uses]) },
  })),
  {
    name: 'package-without-a-layer',
    from: { path: '^packages/', pathNot: packages(Object.keys(layers)) },
    to: {},
  },
  {
    name: 'nothing-imports-apps-or-tooling',
    from: { path: source },
    to: { path: '^(apps|tooling)/', pathNot: '^$1/' },
  },
  {
    name: 'packages-are-imported-by-name',
    from: { path: source },
    to: { dependencyTypes: ['local'], pathNot: '^$1/' },
  },
  {
    name: 'exact-is-loaded-on-demand',
    from: { path: '^packages/(siblings|ties|couples)/src/' },
    to: { path: '^packages/exact/', dependencyTypesNot: ['dynamic-import', 'type-only'] },
  },
  {
    name: 'node-only-behind-threads',
    from: { path: '^(packages/[^/]+|apps/web)/src/', pathNot: nodeOnly },
    to: { dependencyTypes: ['core'] },
  },
  {
    name: 'threads-are-a-separate-entry',
    from: { path: '^(packages/[^/]+|apps/web)/src/', pathNot: nodeOnly },
    to: { path: nodeOnly },
  },
  {
    name: 'undeclared-dependency',
    from: { path: source },
    to: { dependencyTypes: ['npm-no-pkg', 'npm-unknown'] },
  },
  // A query, as in `highs/runtime?url`, is for the bundler to resolve.
  { name: 'unresolved-import', from: { path: source }, to: { couldNotResolve: true, pathNot: '\\?' } },
  {
    name: 'cycle-of-types',
    from: { path: '^packages/[^/]+/src/' },
    to: { circular: true },
  },
  {
    name: 'import-cycle',
    from: { path: source },
    to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only', 'dynamic-import'] } },
  },
];

module.exports = {
  forbidden: rules.map((rule) => ({ severity: 'error', ...rule })),
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^(packages|apps)/[^/]+/(dist|test)/' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['@smcut/source', 'import', 'node', 'default'],
    },
  },
};
