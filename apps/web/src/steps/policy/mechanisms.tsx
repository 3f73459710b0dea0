/** How seats are given, drawn from the mechanisms' records. */
import { type MechanismFacts, mechanisms, type Policy } from '@smcut/jobs';
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { labelOf, valueName } from '../../controls.js';
import { OptionalNumber, Select } from '../../parts/fields.js';
import {
  type Key,
  keysOf,
  MECHANISM_KEYS,
  mechanismIn,
  SCHEMAS,
  switchOf,
  untiedAims,
} from '../../policy.js';
import { RuleCard, type RuleProps } from './card.js';
import { Forecast } from './forecast.js';
import { Option } from './option.js';
import * as texts from './texts.js';

const NO_MECHANISM: Policy = Object.fromEntries(MECHANISM_KEYS.map((key) => [key, undefined]));

/** What the data allow, and what the policy has in any case. */
function isOnOffer({ policy, loaded }: RuleProps, key: Key, value?: string): boolean {
  if (value === undefined ? key in policy : policy[key] === value) return true;
  return loaded.refused?.includes(value === undefined ? key : `${key}: ${value}`) === false;
}

export function mechanismName(policy: Policy, usual?: MechanismFacts): string {
  const mechanism = mechanismIn(policy, usual);
  const key = switchOf(mechanism);
  if (!key) return mechanism.label;
  const value = policy[key];
  return typeof value === 'string' ? `${labelOf(key)} ${valueName(key, value)}` : labelOf(key);
}

/** Each way to switch it on, with what the policy says of its other options. */
function waysOf(mechanism: MechanismFacts, props: RuleProps): Policy[] {
  const key = switchOf(mechanism);
  if (!key) return [{}];
  const own = Object.fromEntries(Object.entries(props.policy).filter(([name]) => name in mechanism.options));
  return (SCHEMAS[key].enum ?? [undefined])
    .filter((value) => isOnOffer(props, key, value))
    .map((value) => ({ ...own, [key]: value ?? true }));
}

function Setting({ name, ...props }: RuleProps & { readonly name: Key }): JSX.Element | null {
  const { type, enum: values, description } = SCHEMAS[name];
  const [value, label] = [props.policy[name], labelOf(name)];
  const field = { label, hint: description, onChange: (chosen: unknown) => props.set({ [name]: chosen }) };
  if (values) {
    const allowed = values.filter((each) => isOnOffer(props, name, each));
    if (allowed.length < 2 && value === undefined) return null;
    const choices = allowed.map((each) => [each, valueName(name, each)] as const);
    return (
      <Select<unknown>
        {...field}
        hint={undefined}
        choices={[[undefined, 'As the data suggest'], ...choices]}
        value={value}
      />
    );
  }
  if (!isOnOffer(props, name)) return null;
  if (type !== 'boolean')
    return (
      <OptionalNumber {...field} placeholder="None" max={1_000_000} value={value as number | undefined} />
    );
  return (
    <Select
      {...field}
      choices={[
        [false, 'No'],
        [true, 'Yes'],
      ]}
      value={value === true}
    />
  );
}

export function Mechanisms(props: RuleProps): JSX.Element {
  const { policy, set, loaded } = props;
  const { usual = mechanisms[0] } = loaded;
  const group = useId();
  const settings = keysOf(mechanismIn(policy).options).slice(1);
  const choose = ({ yields, searches }: MechanismFacts, way: Policy): void => {
    const untied = { improve: undefined, searchTies: undefined, objectives: untiedAims(policy) };
    const searched = { improve: undefined, searchTies: undefined };
    set({ ...NO_MECHANISM, ...way, ...(searches ? searched : !yields.includes('ties') && untied) });
  };
  return (
    <RuleCard
      title="How seats are given"
      lead="Only the ways that your data allow are shown. Any but the first takes the place of “Using the ties”."
    >
      <div class="options" role="radiogroup" aria-label="Way of giving seats">
        {[usual, ...mechanisms.slice(1)].flatMap((mechanism) => {
          const key = switchOf(mechanism);
          return waysOf(mechanism, props).map((way) => (
            <Option
              key={mechanismName(way)}
              group={group}
              label={mechanismName(way, usual)}
              account={[
                texts.WAYS[mechanism.name] ?? (key && SCHEMAS[key].description) ?? '',
                mechanism.givesUp,
              ]}
              checked={mechanismName(way) === mechanismName(policy)}
              onChange={() => choose(mechanism, way)}
            >
              {key && <Forecast {...props} trial={{ change: way }} />}
            </Option>
          ));
        })}
      </div>
      <div class="fields">
        {settings.map((name) => (
          <Setting key={name} {...props} name={name} />
        ))}
      </div>
    </RuleCard>
  );
}
