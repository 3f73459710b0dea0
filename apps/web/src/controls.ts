/** The page's controls for the libraries' options. A message that names an option is told by its control. */
import type { ColumnRole, ReadOptions, TableRole, TableLayout } from '@smcut/io';
import type { Wording } from '@smcut/jobs';
import type { Choices } from './parts/fields.js';

export const ROLE_NAMES: Record<TableRole, string> = {
  preferences: 'Students’ choices',
  schools: 'Schools and their seats',
  priorities: 'Schools’ priorities',
  students: 'Students’ tiers and numbers',
  siblings: 'Siblings',
  reserves: 'Reserved seats',
  supervisors: 'Supervisors',
  couples: 'Couples',
  constraints: 'Forced and forbidden pairs',
  costs: 'Costs',
  scenarios: 'Scenarios',
  settings: 'Settings for scenarios',
};

export const LAYOUT_NAMES: Record<TableLayout, string> = {
  long: 'A row for each pair',
  wide: 'A row for each list',
  matrix: 'A grid of numbers',
  columns: 'A column for each list',
  groups: 'A row for each family',
  families: 'A row for each member',
};

const COLUMN_NAMES: Partial<Record<ColumnRole, string>> = {
  ignored: 'Not used',
  capacity: 'Seats',
  activity: 'Campus or activity',
  'supervisor capacity': 'Supervisor’s limit',
  list: 'All choices',
  numbers: 'Numbers',
  lottery: 'Lottery number',
  timestamp: 'Time sent',
  needs: 'Seats needed',
  period: 'Period or day',
  minimum: 'Minimum size',
  'partner school': 'Partner’s school',
};

export const columnName = (role: ColumnRole): string =>
  COLUMN_NAMES[role] ?? `${role[0].toUpperCase()}${role.slice(1)}`;

export const LABELS = {
  sheet: 'This table holds',
  layout: 'Layout',
  headerRow: 'Row of the headers',
  seats: 'Seats at every school',
  needs: 'Seats for each student',
  latest: 'Forms sent twice',
  scores: 'Numbers are',
  matrixRows: 'Rows of a grid of priorities',
  decimal: 'Decimal mark',
  encoding: 'Encoding',
  glasgow: 'Glasgow text has',
  tieBreak: 'Lottery',
  seed: 'Lottery seed',
  familyLottery: 'One draw for each family',
  reserveRule: 'Reserved seats',
  improve: 'Improve within the ties',
  searchTies: 'Best allocation within the ties',
  allowUnstable: 'Best allocation, whatever the priorities',
  stability: 'Stability without a lottery',
  noRepeats: 'No repeats',
  fairOrder: 'Take turns at going first',
  maxRank: 'Lowest choice allowed',
  siblingPriority: 'Sibling priority',
  by: 'A sibling’s claim holds',
  waivers: 'Waivers',
  noneWorse: 'Nobody worse off than without waivers',
  policy: 'Your rules',
  byGroup: 'By group',
  draws: 'Lotteries to draw',
  extra: 'Seats to add',
  declineRate: 'Offers declined, %',
  risk: 'Risk of overflow, %',
  keepTiers: 'Tiers that stay ahead of siblings',
  objectives: 'What to aim for',
  minimise: 'Minimise',
  lambda: 'λ',
  samples: 'Samples',
  leaveStudents: 'Students leave, %',
  leaveSchools: 'Schools close, %',
} as const;

export const DETECT = [undefined, 'Detect'] as const;

export type Chosen = 'latest' | 'scores' | 'matrixRows' | 'decimal' | 'glasgow' | 'tieBreak' | 'reserveRule';

export const CHOICES: { readonly [Key in Chosen]: Choices<ReadOptions[Key]> } = {
  latest: [
    [undefined, 'Stop and tell me'],
    [true, 'Keep the latest'],
  ],
  scores: [
    [undefined, 'Ranks: lower is better'],
    [true, 'Scores: higher is better'],
    ['preferences', 'Scores in choices only'],
    ['priorities', 'Scores in priorities only'],
  ],
  matrixRows: [DETECT, ['students', 'Students'], ['schools', 'Schools']],
  decimal: [DETECT, ['point', 'Point'], ['comma', 'Comma']],
  glasgow: [DETECT, ['capacities', 'Capacities'], ['one-to-one', 'One seat at each school']],
  tieBreak: [
    [undefined, 'One lottery for all schools'],
    ['by-id', 'One lottery, by id'],
    ['multiple', 'A lottery at each school'],
    ['listed', 'The order in the file'],
  ],
  reserveRule: [
    ['minimum', 'As a minimum'],
    ['over-and-above', 'Over and above'],
  ],
};

/** The values of a policy's keys. One that is not here is shown as the policy has it. */
const VALUES: Record<string, Choices<string>> = {
  by: [
    ['school', 'At the same school'],
    ['activity', 'On the same campus'],
  ],
  waivers: [
    ['all', 'by everyone'],
    ['consenting', 'by those who consent'],
  ],
  stability: [
    ['strong', '(strong)'],
    ['super', '(super)'],
  ],
  objectives: [
    ['most-placed', 'Most students placed'],
    ['student-optimal', 'Best choices for students'],
    ['school-optimal', 'Best for the schools'],
    ['egalitarian', 'Best for both sides together'],
    ['rank-maximal', 'Most first choices, on both sides'],
    ['generous', 'Fewest low choices, on both sides'],
    ['min-regret', 'The worst-off as well off as can be'],
    ['siblings', 'Most siblings together'],
    ['weighted', 'Lowest total in your table of costs'],
    ['equal-sides', 'Both sides about equally well off'],
    ['balanced', 'Best for the side that is worse off'],
  ],
};

const labels = new Map<string, string>(Object.entries(LABELS));
const choices = new Map<string, Choices<unknown>>(Object.entries({ ...CHOICES, ...VALUES }));
const tables = new Map<string, string>(Object.entries(ROLE_NAMES));
const layouts = new Map<string | undefined, string>(Object.entries(LAYOUT_NAMES));

export const labelOf = (option: string): string =>
  labels.get(option) ??
  option
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/^./, (first) => first.toUpperCase());

export const valueName = (option: string, value: string): string =>
  choices.get(option)?.find(([known]) => String(known) === value)?.[1] ?? value;

const under = (label: string, chosen?: string): string =>
  chosen === undefined ? `“${label}”` : `“${chosen}” under “${label}”`;

export const asControl: Wording = (option, value) => {
  if (tables.has(option)) return under(LABELS.sheet, tables.get(option));
  if (option.endsWith('Layout')) return under(LABELS.layout, layouts.get(value));
  if (option === 'columns' || option === 'mapping') return 'the menu above the column';
  if (option === 'activityColumn') return `“${columnName('activity')}” in the menu above it`;
  const label = labels.get(option);
  // An option that is named without a value is one to switch on, if it can be.
  const chosen = choices.get(option)?.find(([known]) => String(known) === (value ?? 'true'))?.[1] ?? value;
  return label && under(label, chosen);
};
