/** The page's controls for the libraries' options. A message that names an option is told by its control. */
import type { ReadOptions, Role } from '@smcut/io';
import type { Wording } from '@smcut/jobs';
import type { Choices } from './parts/fields.js';

export const ROLE_NAMES: Record<Role, string> = {
  schools: 'Schools and their seats',
  preferences: 'Students’ preferences',
  priorities: 'Schools’ priorities',
  siblings: 'Siblings',
  costs: 'Costs',
  constraints: 'Constraints',
  settings: 'Settings',
  scenarios: 'Scenarios',
  students: 'Students’ tiers and numbers',
  reserves: 'Reserved seats',
  supervisors: 'Supervisors',
};

export const LABELS = {
  scores: 'Numbers are',
  activityColumn: 'Activity column',
  tieBreak: 'Break ties by',
  seed: 'Lottery seed',
  preferencesLayout: 'Layout of preferences',
  prioritiesLayout: 'Layout of priorities',
  matrixRows: 'Rows of a priorities matrix',
  siblingsLayout: 'Layout of siblings',
  decimal: 'Decimal mark',
  encoding: 'Encoding',
  objectives: 'Minimise',
  lambda: 'λ',
  samples: 'Samples',
  leaveStudents: 'Students leave, %',
  leaveSchools: 'Schools close, %',
} as const;

const DETECT = [undefined, 'Detect'] as const;
const LAYOUTS = [DETECT, ['long', 'A pair a row'], ['wide', 'A list a row'], ['matrix', 'A matrix']] as const;

export type Chosen =
  | 'scores'
  | 'tieBreak'
  | 'preferencesLayout'
  | 'prioritiesLayout'
  | 'matrixRows'
  | 'siblingsLayout'
  | 'decimal';

export const CHOICES: { readonly [Key in Chosen]: Choices<ReadOptions[Key]> } = {
  scores: [
    [undefined, 'Ranks: lower is better'],
    [true, 'Scores: higher is better'],
    ['preferences', 'Scores in preferences only'],
    ['priorities', 'Scores in priorities only'],
  ],
  tieBreak: [
    [undefined, 'One lottery for all lists'],
    ['multiple', 'A lottery for each list'],
    ['listed', 'The order in the file'],
  ],
  preferencesLayout: LAYOUTS,
  prioritiesLayout: LAYOUTS,
  matrixRows: [DETECT, ['students', 'Students'], ['schools', 'Schools']],
  siblingsLayout: [DETECT, ['groups', 'Student, sibling…'], ['families', 'Family, student']],
  decimal: [DETECT, ['point', 'Point'], ['comma', 'Comma']],
};

const labels = new Map<string, string>(Object.entries({ ...ROLE_NAMES, ...LABELS }));
const choices = new Map<string, Choices<unknown>>(Object.entries(CHOICES));

export const asControl: Wording = (option, value) => {
  const label = labels.get(option);
  if (label === undefined) return undefined;
  // An option that is named without a value is one to switch on, if it can be.
  const chosen = choices.get(option)?.find(([known]) => String(known) === (value ?? 'true'))?.[1] ?? value;
  return chosen === undefined ? `“${label}”` : `“${chosen}” under “${label}”`;
};
