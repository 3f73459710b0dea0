import type { Problem } from '@smcut/io';
import { canUseTies, hasActivities } from '@smcut/jobs';
import { counted } from '@smcut/report';
import type { ComponentChildren, JSX } from 'preact';
import { CHOICES, LABELS } from '../controls.js';
import { NumberField, OptionalNumber } from '../parts/fields.js';
import { Notes } from '../parts/notes.js';
import { claimOptionsOf, type Method, type Settings } from '../work.js';
import { Forecast, Option, SlowForecast } from './option.js';
import * as texts from './rule-texts.js';
import { Locked, Onward, type StepProps } from './step.js';

interface Props extends StepProps {
  readonly problem: Problem;
}

/** In list entries. Past these, a forecast takes more than a few seconds. */
const MOST_UNASKED = { search: 500, claims: 100_000, any: 500_000 };

const MERITS = {
  tier: 'tier (lower first)',
  score: 'score (higher first)',
  rank: 'merit rank (lower first)',
};

const forecastFor = (problem: Problem | undefined, most = MOST_UNASKED.any): typeof Forecast =>
  problem && problem.lists.preferences.items.length <= most ? Forecast : SlowForecast;

const setter =
  ({ work, onChange }: StepProps) =>
  (change: Settings): void =>
    onChange({ ...work, data: { ...work.data, settings: { ...work.data.settings, ...change } } });

function Card({
  title,
  lead,
  children,
}: {
  title: string;
  lead: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <section class={children ? 'card' : 'card idle'} aria-label={title}>
      <h3>{title}</h3>
      <p class="lead">{lead}</p>
      {children}
    </section>
  );
}

function Priorities({ problem, work }: Props): JSX.Element {
  const { rules, lists } = problem;
  const merits = (['tier', 'score', 'rank'] as const)
    .filter(
      (name) =>
        (rules?.students?.[name] ?? rules?.applications?.[name]) && (rules?.unranked?.includes(1) ?? true),
    )
    .map((name) => MERITS[name]);
  const isAllTied = lists.priorities.ranks?.every((rank) => rank === 1);
  const order =
    merits.length > 0
      ? `Unless a school has its own list, it takes applicants by ${merits.join(', then ')}.`
      : isAllTied
        ? 'Your data give no priorities, so all applicants are equal and the lottery decides.'
        : 'Each school takes applicants in the order of its own list.';
  const Shown = forecastFor(problem);
  return (
    <Card
      title="Priorities"
      lead={`${order} A full school turns away whoever comes last, however much they want it. To change the order, mark a column as Tier, Score or Merit rank under Your data, or add a table of schools’ priorities.`}
    >
      <Shown data={work.data} trial={{}} />
      {!isAllTied && !lists.supervisors && work.data.settings.tieBreak !== 'listed' && (
        <Shown data={work.data} trial={{ lift: 'priorities' }} lead="By lottery, with no priorities" />
      )}
    </Card>
  );
}

function Lottery(props: StepProps): JSX.Element {
  const [{ data }, { problem }, set] = [props.work, props.loaded, setter(props)];
  const { tieBreak, seed = 0, familyLottery } = data.settings;
  if (problem && !problem.lists.preferences.ranks && !problem.lists.priorities.ranks)
    return <Card title={LABELS.tieBreak} lead="Your lists have no ties, so no lottery is needed." />;
  const Shown = forecastFor(problem);
  const given = problem?.lottery?.source
    ? ' The lottery numbers in your data come first, and a draw settles only what they leave open.'
    : '';
  return (
    <Card
      title={LABELS.tieBreak}
      lead={`It orders students of equal priority. Differences below are partly luck, so choose the kind and the seed before you look at who gets what.${given}`}
    >
      <div class="options" role="radiogroup" aria-label="Kind of lottery">
        {CHOICES.tieBreak.map(([value, label]) => (
          <Option
            group="lottery"
            label={label}
            account={texts.LOTTERIES[value ?? 'single']}
            checked={value === tieBreak}
            onChange={() => set({ tieBreak: value })}
          >
            {problem && (
              <Shown data={data} trial={value === tieBreak ? {} : { settings: { tieBreak: value } }} />
            )}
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
          {problem && (
            <Shown
              data={data}
              lead={familyLottery ? 'Without it' : undefined}
              trial={{ settings: { familyLottery: !familyLottery } }}
            />
          )}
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
    </Card>
  );
}

function Reserves(props: Props): JSX.Element {
  const { reserves = [], reserveRule = 'minimum' } = props.problem.rules ?? {};
  const { data } = props.work;
  if (reserves.length === 0)
    return (
      <Card
        title={LABELS.reserveRule}
        lead="None. To hold seats for a group, add a table of school, group and seats, and mark a column of the students as Group."
      />
    );
  const held = reserves.reduce((sum, { seats }) => sum + seats, 0);
  const chosen = data.settings.reserveRule ?? reserveRule;
  const Shown = forecastFor(props.problem);
  return (
    <Card
      title={LABELS.reserveRule}
      lead={`Your data hold ${counted(held, 'seat')} for groups. One that its group does not want goes to someone else.`}
    >
      <div class="options" role="radiogroup" aria-label="How reserved seats are filled">
        {CHOICES.reserveRule.map(([value, label]) => (
          <Option
            group="reserves"
            label={label}
            account={texts.RESERVE_RULES[value ?? 'minimum']}
            checked={value === chosen}
            onChange={() => setter(props)({ reserveRule: value })}
          >
            <Shown
              data={data}
              trial={{ groups: true, ...(value !== chosen && { settings: { reserveRule: value } }) }}
            />
          </Option>
        ))}
      </div>
    </Card>
  );
}

function Supervisors({ problem, work }: Props): JSX.Element {
  const { supervisors } = problem.lists;
  if (!supervisors)
    return (
      <Card
        title="Supervisors"
        lead="None. If several projects share one person’s limit, mark columns of the schools as Supervisor and Supervisor’s limit."
      />
    );
  const Shown = forecastFor(problem);
  return (
    <Card
      title="Supervisors"
      lead={`Your data name ${counted(supervisors.ids.length, 'supervisor')}, each with a limit across their projects. The price is that a project with room may still turn a student away.`}
    >
      <Shown data={work.data} trial={{ lift: 'supervisors' }} lead="Without the limits" />
    </Card>
  );
}

interface MethodsProps extends Props {
  readonly title: string;
  readonly off: readonly [label: string, account: texts.Account];
  readonly methods: readonly (readonly [Exclude<Method, 'plain'>, label: string, mostUnasked: number])[];
}

function Methods({ title, off, methods, work, problem, onChange }: MethodsProps): JSX.Element {
  const { data, policy } = work;
  const choose = (method: Method): void => onChange({ ...work, policy: { ...policy, method } });
  return (
    <div class="options" role="radiogroup" aria-label={`Choice of ${title.toLowerCase()}`}>
      <Option
        group={title}
        label={off[0]}
        account={off[1]}
        checked={methods.every(([method]) => method !== policy.method)}
        onChange={() => choose('plain')}
      />
      {methods.map(([method, label, most]) => {
        const Shown = forecastFor(problem, most);
        return (
          <Option
            group={title}
            label={label}
            account={texts.METHOD_TEXTS[method]}
            checked={method === policy.method}
            onChange={() => choose(method)}
          >
            <Shown data={data} trial={{ policy: { ...policy, method } }} />
          </Option>
        );
      })}
    </div>
  );
}

const NOT_SUPERVISED = 'It cannot be combined with supervisors.';

function SiblingPriority(props: Props): JSX.Element {
  const { problem, work, onChange } = props;
  const { siblings, rules, lists } = problem;
  const { policy } = work;
  const title = LABELS.siblingPriority;
  const isOn = claimOptionsOf(policy).siblingPriority;
  if (!isOn && (siblings.length === 0 || lists.supervisors)) {
    const none =
      'Your data have no siblings. Mark a column as Family or Sibling, or add a table of siblings.';
    return <Card title={title} lead={siblings.length === 0 ? none : NOT_SUPERVISED} />;
  }
  const methods = [
    ['by-school', 'At the same school', MOST_UNASKED.claims],
    ['by-activity', 'On the same campus', MOST_UNASKED.claims],
  ] as const;
  const hasCampuses = hasActivities(problem) || policy.method === 'by-activity';
  const hint = hasCampuses
    ? ''
    : ' If each grade is its own row of the schools, mark a column there as Campus or activity.';
  return (
    <Card
      title={title}
      lead={`Your data have ${counted(siblings.length, 'family', 'families')} with siblings. Choosing a priority for them switches off using the ties.${hint}`}
    >
      <Methods
        {...props}
        title={title}
        off={['No priority for siblings', texts.NO_CLAIMS]}
        methods={hasCampuses ? methods : [methods[0]]}
      />
      {(policy.keepTiers !== undefined || (isOn && (rules?.students?.tier ?? rules?.applications?.tier))) && (
        <div class="fields">
          <OptionalNumber
            label={LABELS.keepTiers}
            hint="Students up to this tier are never passed over for a sibling."
            placeholder="None"
            max={1_000_000}
            value={policy.keepTiers}
            onChange={(keepTiers) => onChange({ ...work, policy: { ...policy, keepTiers } })}
          />
        </div>
      )}
    </Card>
  );
}

function UsingTies(props: Props): JSX.Element {
  const { problem, work } = props;
  const title = 'Using the ties';
  const methods = [
    ['improve', LABELS.improve, MOST_UNASKED.any],
    ['most-placed', 'Place the most', MOST_UNASKED.search],
  ] as const;
  if (!canUseTies(problem) && methods.every(([method]) => method !== work.policy.method))
    return (
      <Card
        title={title}
        lead={problem.lists.supervisors ? NOT_SUPERVISED : 'Your lists have no ties to use.'}
      />
    );
  const either = problem.siblings.length > 0 ? ' Either use switches off sibling priority.' : '';
  return (
    <Card
      title={title}
      lead={`A lottery can waste seats, and ties leave room to do better. Nobody is ever passed over for a student of lower priority.${either}`}
    >
      <Methods {...props} title={title} off={['The lottery alone', texts.LOTTERY_ALONE]} methods={methods} />
    </Card>
  );
}

export function RulesStep(props: StepProps): JSX.Element {
  const { problem, notes } = props.loaded;
  return (
    <div class="stack">
      <div class="intro">
        <h2>Your rules</h2>
        <p class="lead">
          You can leave all of this as it is: each student then gets the best seat that the priorities and the
          lottery allow. The figures in brackets compare an option with your present lottery and reserves,
          without sibling priority or using the ties.
        </p>
      </div>
      <Locked work={props.work} />
      <Notes notes={notes} level="error">
        <a href="#data">See your data</a>
      </Notes>
      <fieldset class="stack" disabled={props.work.rounds.length > 0}>
        {problem && <Priorities {...props} problem={problem} />}
        <Lottery {...props} />
        {problem &&
          [Reserves, Supervisors, SiblingPriority, UsingTies].map((Rule) => (
            <Rule {...props} problem={problem} />
          ))}
      </fieldset>
      {problem && <Onward to="#result">Next: the result</Onward>}
    </div>
  );
}
