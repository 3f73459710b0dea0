import type { LotteryOptions } from '@smcut/admissions';
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { CHOICES, LABELS } from '../../controls.js';
import { NumberField } from '../../parts/fields.js';
import { amended } from '../../policy.js';
import { RuleCard, type RuleProps } from './card.js';
import { Forecast } from './forecast.js';
import { Option } from './option.js';
import * as texts from './texts.js';

export function Lottery(props: RuleProps): JSX.Element {
  const { problem } = props.loaded;
  const { lottery = {} } = props.policy;
  const { seed = 0, familyLottery } = lottery;
  const tieBreak = lottery.tieBreak === 'single' ? undefined : lottery.tieBreak;
  const group = useId();
  const withDraw = (change: LotteryOptions): { lottery: LotteryOptions } => ({
    lottery: amended(lottery, change),
  });
  const set = (change: LotteryOptions): void => props.set(withDraw(change));
  if (!props.policy.lottery && problem && !problem.lists.preferences.ranks && !problem.lists.priorities.ranks)
    return <RuleCard title={LABELS.tieBreak} lead="Your lists have no ties, so no lottery is needed." />;
  const given = problem?.lottery?.source
    ? ' The lottery numbers in your data come first, and a draw settles only what they leave open.'
    : '';
  return (
    <RuleCard
      title={LABELS.tieBreak}
      lead={`It orders students of equal priority. Differences below are partly luck, so choose the kind and the seed before you look at who gets what.${given}`}
    >
      <div class="options" role="radiogroup" aria-label="Kind of lottery">
        {CHOICES.tieBreak.map(([value, label]) => (
          <Option
            group={group}
            label={label}
            account={texts.LOTTERIES[value ?? 'single']}
            checked={value === tieBreak}
            onChange={() => set({ tieBreak: value })}
          >
            <Forecast
              {...props}
              trial={value === tieBreak ? {} : { change: withDraw({ tieBreak: value }) }}
            />
          </Option>
        ))}
      </div>
      {(familyLottery || (problem && problem.siblings.length > 0)) && (
        <Option
          label={LABELS.familyLottery}
          account={texts.FAMILY_LOTTERY}
          checked={familyLottery === true}
          onChange={() => set({ familyLottery: !familyLottery || undefined })}
        >
          <Forecast
            {...props}
            lead={familyLottery ? 'Without it' : undefined}
            trial={{ change: withDraw({ familyLottery: !familyLottery }) }}
          />
        </Option>
      )}
      <div class="fields">
        <NumberField
          label={LABELS.seed}
          hint="The same seed always gives the same draw."
          min={0}
          max={Number.MAX_SAFE_INTEGER}
          value={seed}
          onChange={(chosen) => set({ seed: chosen })}
        />
      </div>
    </RuleCard>
  );
}
