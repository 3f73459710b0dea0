import type { Problem } from '@smcut/io';
import type { SampleOptions } from '@smcut/jobs';
import { counted } from '@smcut/report';
import type { JSX } from 'preact';
import { LABELS } from '../controls.js';
import { Downloads } from '../parts/downloads.js';
import { NumberField, Select, Slider } from '../parts/fields.js';
import { Outcome } from '../parts/outcome.js';
import { Picture } from '../parts/picture.js';
import { useTask } from '../use-task.js';
import { useSetting } from './remembered.js';
import { freshResult, type ViewProps } from './view.js';

/** Chances are in per cent. */
interface Departures {
  readonly students: number;
  readonly schools: number;
  readonly samples: number;
  readonly seed: number;
}

const MOST_SAMPLES = 100_000;
const MOST_LAMBDA = 1000;

/** The larger the market, the fewer samples at first, so that the first answer comes soon. */
function firstDepartures({ lists }: Problem): Departures {
  const entries = lists.preferences.items.length;
  const samples = entries <= 1000 ? 500 : entries <= 10_000 ? 100 : entries <= 200_000 ? 30 : 10;
  return { students: 10, schools: entries <= 10_000 ? 10 : 1, samples, seed: 0 };
}

function samplingOf({ students, schools, samples, seed }: Departures): SampleOptions {
  return { leaveStudents: students / 100, leaveSchools: schools / 100, samples, freshSamples: samples, seed };
}

const STAGE_COSTS = {
  'average-rank': 'half the sum of both sides’ ranks',
  table: 'the sum of the cost table',
  none: 'nothing',
};

function costsOf({ twoStage: { firstCost, secondCost } }: Problem): string {
  const [first, second] = [STAGE_COSTS[firstCost], STAGE_COSTS[secondCost]];
  return first === second
    ? `Besides that, each stage costs ${first}.`
    : `Besides that, the first stage costs ${first}, and the second ${second}.`;
}

/** The end of the chart's axis. It moves in doublings, so that nearby values of λ share a chart. */
const chartEndFor = (lambda: number): number => 2 ** Math.ceil(Math.log2(Math.max(4, lambda)));

/** The slider's range always goes past λ, so that sliding to its end makes it grow. */
const sliderEndFor = (lambda: number): number =>
  Math.min(MOST_LAMBDA, Math.max(4, 2 ** Math.floor(Math.log2(2 * lambda))));

function DepartureFields({
  value,
  onChange,
}: {
  readonly value: Departures;
  readonly onChange: (value: Departures) => void;
}): JSX.Element {
  const field = (
    key: keyof Departures,
    label: string,
    min: number,
    max: number,
    step?: 'any',
  ): JSX.Element => (
    <NumberField
      {...{ label, min, max, step }}
      value={value[key]}
      onChange={(number) => onChange({ ...value, [key]: number })}
    />
  );
  return (
    <div class="pair">
      {field('students', LABELS.leaveStudents, 0, 100, 'any')}
      {field('schools', LABELS.leaveSchools, 0, 100, 'any')}
      {field('samples', LABELS.samples, 2, MOST_SAMPLES)}
      {field('seed', 'Sample seed', 0, 999_999_999)}
    </div>
  );
}

export function TwoStages({ problem, title }: ViewProps): JSX.Element {
  const own = problem.twoStage.scenarios.length;
  const [isRandom, setDrawn] = useSetting('drawn', false);
  const drawn = isRandom || own === 0;
  const [departures, setDepartures] = useSetting('departures', firstDepartures(problem));
  const [lambda, setLambda] = useSetting('lambda', problem.twoStage.lambda);
  const [sliderEnd, setSliderEnd] = useSetting('slider', sliderEndFor(lambda));
  // Sliding never shrinks the range under the hand. Typing fits it anew.
  const choose = (value: number, leastEnd = 0): void => {
    setLambda(value);
    setSliderEnd(Math.max(leastEnd, sliderEndFor(value)));
  };
  const chartEnd = chartEndFor(lambda);
  const task = useTask(
    problem,
    (api, listener) =>
      api.twoStages({ lambda, chartEnd, sampling: drawn ? samplingOf(departures) : {} }, listener()),
    [lambda, drawn, departures],
  );
  return (
    <div class="view">
      <aside class="card" aria-label="Settings">
        <h2>Between the stages</h2>
        <Select
          label="Scenarios"
          hint="Seats are given once. Then the market changes, and they are given again."
          choices={[
            ...(own > 0 ? [[false, `The market’s ${counted(own, 'scenario')}`] as const] : []),
            [true, 'Random departures'],
          ]}
          value={drawn}
          onChange={setDrawn}
        />
        {drawn && <DepartureFields value={departures} onChange={setDepartures} />}
        <h2>The price of a worse seat</h2>
        <NumberField
          label={LABELS.lambda}
          hint="What it costs when one student falls one rank between the stages."
          min={0}
          max={MOST_LAMBDA}
          step="any"
          value={lambda}
          onChange={choose}
        />
        <Slider
          label="λ, by sliding"
          max={sliderEnd}
          step={sliderEnd / 40}
          value={lambda}
          onChange={(value) => choose(value, sliderEnd)}
        />
        <p class="note">{costsOf(problem)}</p>
        <Downloads problem={problem} title={title} result={freshResult(task)} />
      </aside>
      <Outcome task={task} doing="Planning over the scenarios">
        {({ pictures }) => <Picture of={pictures} />}
      </Outcome>
    </div>
  );
}
