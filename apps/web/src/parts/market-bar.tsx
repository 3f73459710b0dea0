import type { Problem } from '@smcut/io';
import { type MarketName, markets } from '@smcut/jobs';
import { counted } from '@smcut/report';
import type { JSX } from 'preact';
import type { RandomSample, Sample } from '../sample.js';
import { DownloadButton } from './downloads.js';
import { type Choices, NumberField, Select } from './fields.js';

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
export function titleOf(sample: Sample): string {
  const name = new Map([...EXAMPLES, ...RANDOM]).get(sample.name) ?? sample.name;
  return sample.kind === 'random' ? `${name}, seed ${sample.seed}` : name;
}

export function sizeOf({ lists, siblings, periods, couples }: Problem): string {
  return [
    counted(lists.studentIds.length, 'student'),
    counted(lists.schoolIds.length, 'school'),
    ...(siblings.length > 0 ? [counted(siblings.length, 'family', 'families')] : []),
    ...(couples ? [counted(couples.length, 'couple')] : []),
    ...(periods ? [counted(periods.length, 'period')] : []),
  ].join(' · ');
}

function Sizes({
  sample,
  onChange,
}: {
  readonly sample: RandomSample;
  readonly onChange: (sample: Sample) => void;
}): JSX.Element {
  return (
    <>
      <NumberField
        label="Students"
        min={1}
        max={MOST.students}
        value={sample.students}
        onChange={(students) => onChange({ ...sample, students })}
      />
      <NumberField
        label="Schools"
        min={1}
        max={MOST.schools}
        value={sample.schools}
        onChange={(schools) => onChange({ ...sample, schools })}
      />
      <NumberField
        label="Seed"
        min={0}
        max={999_999_999}
        value={sample.seed}
        onChange={(seed) => onChange({ ...sample, seed })}
      />
    </>
  );
}

interface Props {
  /** Without one, the market is that of the user's data. */
  readonly sample?: Sample;
  readonly problem?: Problem;
  readonly onChange: (sample?: Sample) => void;
}

/** Chooses the market for the theory's views. */
export function MarketBar({ sample, problem, onChange }: Props): JSX.Element {
  const choose = (name?: MarketName): void => {
    if (!name) onChange();
    else if (EXAMPLES.some(([example]) => example === name)) onChange({ kind: 'example', name });
    else onChange({ ...(sample?.kind === 'random' ? sample : FIRST_SIZE), kind: 'random', name });
  };
  return (
    <div class="market row">
      <Select
        label="Market"
        choices={[[undefined, 'Your data'], ...EXAMPLES, ...RANDOM]}
        value={sample?.name}
        onChange={choose}
      />
      {sample?.kind === 'random' && <Sizes sample={sample} onChange={onChange} />}
      <p class="about">
        <strong>{problem && sizeOf(problem)}</strong>
        <span class="sentence">
          {sample ? markets[sample.name] : 'as in the first round, with your lottery and reserved seats'}.
        </span>
      </p>
      {sample && problem && (
        <DownloadButton
          look="link"
          problem={problem}
          name={`${sample.name}.xlsx`}
          write={(api) => api.workbook()}
        >
          Get this market as a workbook
        </DownloadButton>
      )}
    </div>
  );
}
