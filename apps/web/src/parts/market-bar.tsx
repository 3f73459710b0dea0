import type { Problem } from '@smcut/io';
import { type MarketName, markets } from '@smcut/jobs';
import { counted } from '@smcut/report';
import type { JSX } from 'preact';
import type { RandomSource, Source } from '../source.js';
import { Template } from './downloads.js';
import { type Choices, NumberField, Select } from './fields.js';
import { FileButton } from './file-button.js';

const EXAMPLES: Choices<MarketName> = [
  ['district', 'Example district'],
  ['figure-1', 'The paper: Figure 1'],
  ['figure-2', 'The paper: Figure 2'],
  ['figure-5', 'The paper: Figure 5'],
  ['figure-6', 'The paper: Figure 6'],
  ['example-1', 'The paper: Example 1'],
  ['irving-leather', 'Irving and Leather’s market'],
];

const RANDOM: Choices<MarketName> = [
  ['random', 'Random market'],
  ['opposed', 'Random, with opposed sides'],
];

const FIRST_SIZE = { students: 20, schools: 20, seed: 1 };
const MOST = { students: 5000, schools: 1000 };

/** What a report calls the market. */
export function titleOf(source: Source): string {
  if (source.kind === 'files') return source.uploads.map(({ file }) => file.name).join(', ');
  const name = new Map([...EXAMPLES, ...RANDOM]).get(source.name) ?? source.name;
  return source.kind === 'random' ? `${name}, seed ${source.seed}` : name;
}

function sizeOf({ lists, siblings, lottery }: Problem): string {
  return [
    counted(lists.studentIds.length, 'student'),
    counted(lists.schoolIds.length, 'school'),
    ...(siblings.length > 0 ? [counted(siblings.length, 'family', 'families')] : []),
    ...(lottery ? [`ties drawn by lottery, seed ${lottery.seed}`] : []),
  ].join(' · ');
}

function Sizes({
  source,
  onChange,
}: {
  readonly source: RandomSource;
  readonly onChange: (source: Source) => void;
}): JSX.Element {
  return (
    <>
      <NumberField
        label="Students"
        min={1}
        max={MOST.students}
        value={source.students}
        onChange={(students) => onChange({ ...source, students })}
      />
      <NumberField
        label="Schools"
        min={1}
        max={MOST.schools}
        value={source.schools}
        onChange={(schools) => onChange({ ...source, schools })}
      />
      <NumberField
        label="Seed"
        min={0}
        max={999_999_999}
        value={source.seed}
        onChange={(seed) => onChange({ ...source, seed })}
      />
    </>
  );
}

interface Props {
  readonly source: Source;
  readonly problem?: Problem;
  readonly onChange: (source: Source) => void;
  readonly onFiles: (files: File[]) => void;
}

/** Chooses the market. */
export function MarketBar({ source, problem, onChange, onFiles }: Props): JSX.Element {
  const choices: Choices<MarketName | 'files'> = [
    ...EXAMPLES,
    ...RANDOM,
    ...(source.kind === 'files' ? [['files', 'Your files'] as const] : []),
  ];
  const choose = (name: MarketName | 'files'): void => {
    if (name === 'files') return;
    if (EXAMPLES.some(([example]) => example === name)) onChange({ kind: 'example', name });
    else onChange({ ...(source.kind === 'random' ? source : FIRST_SIZE), kind: 'random', name });
  };
  return (
    <div class="market row">
      <Select
        label="Market"
        choices={choices}
        value={source.kind === 'files' ? 'files' : source.name}
        onChange={choose}
      />
      {source.kind === 'random' && <Sizes source={source} onChange={onChange} />}
      <FileButton label="Open files…" onFiles={onFiles} />
      <p class="about">
        <strong>{problem && sizeOf(problem)}</strong>
        <span class="sentence">
          {source.kind === 'files'
            ? 'CSV tables, a workbook, JSON, YAML or Glasgow text'
            : markets[source.name]}
          .
        </span>
      </p>
      {source.kind === 'example' && problem && <Template problem={problem} name={source.name} />}
    </div>
  );
}
