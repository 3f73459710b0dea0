// The parts of the manual that are written from the records: flags, a policy's keys, and what goes with what.
import { createProgram } from '../../../apps/cli/src/program.js';
import { records } from '../../../packages/jobs/src/mechanisms/records.js';
import { objectiveNamed, objectives } from '../../../packages/jobs/src/objectives/records.js';
import { type CommandFacts, commands } from '../../../packages/jobs/src/policy/commands.js';
import { policySchema } from '../../../packages/jobs/src/policy/policy.js';
import type { Schema } from '../../../packages/jobs/src/policy/schema.js';

const program = createProgram(() => undefined).commands;
type Command = (typeof program)[number];
type Option = Command['options'][number];

const code = (words: readonly string[]): string => words.map((word) => `\`${word}\``).join(', ');
const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
const table = (head: readonly string[], rows: readonly (readonly string[])[]): string =>
  [head, head.map(() => '-'), ...rows].map(row).join('\n');

function lineOf({ long, short, flags, description, mandatory }: Option): string {
  const value = /[<[].*/.exec(flags)?.[0].replace(/^<(.*)>$/, '$1');
  const name = [long, value?.includes('|') ? value : value?.toUpperCase()].filter(Boolean).join(' ');
  const about = description.replace(/--[a-z-]+/g, '`$&`').replace('; can be repeated', '; repeatable');
  return `- ${code([name, ...(short ? [short] : [])])}${mandatory ? ' (required)' : ''}: ${about}`;
}

/** `--out` tells each command's endings, which the page gives in one place. */
const sharedLineOf = (option: Option): string =>
  option.long === '--out' && option.helpGroupHeading === 'Output:'
    ? '- `--out FILE`, `-o`: also write a file; repeatable'
    : lineOf(option);

const takersOf = (line: string): string[] =>
  program.filter(({ options }) => options.some((each) => sharedLineOf(each) === line)).map((it) => it.name());

/** A flag that this many commands take in the same words is described once. */
const SHARED_BY = 4;
const isShared = (option: Option): boolean => takersOf(sharedLineOf(option)).length >= SHARED_BY;

/** These differ only in name, and so share a line. */
const TABLE_FLAGS = /(?:^- `--([a-z]+) FILE`: the \1 table\n)+/gm;

function sharedFlags(): string {
  const names = program.map((command) => command.name());
  const groups = new Map<string, Set<string>>();
  for (const option of program.flatMap(({ options }) => options).filter(isShared)) {
    const takers = takersOf(sharedLineOf(option));
    const others = names.filter((name) => !takers.includes(name));
    const heading = others.length < takers.length ? `All but ${code(others)}` : code(takers);
    groups.set(heading, (groups.get(heading) ?? new Set()).add(sharedLineOf(option)));
  }
  return [...groups]
    .map(([heading, lines]) => `${heading}:\n\n${[...lines].join('\n')}`)
    .join('\n\n')
    .replace(TABLE_FLAGS, (lines) => `- ${code(lines.match(/--[a-z]+/g) ?? [])}: that table's file\n`);
}

const ownFlags = ({ options }: Command): string =>
  options
    .filter((option) => !isShared(option))
    .map(lineOf)
    .join('\n');

function keyLineOf([key, schema]: [string, Schema]): string {
  const { properties = {}, enum: values } = schema.items ?? schema;
  const inner = Object.keys(properties);
  const shape = inner.length > 0 ? ` {${code(inner)}}` : values && !schema.items ? ` (${code(values)})` : '';
  return `- \`${key}\`${schema.items ? ', a list' : ''}${shape}: ${schema.description}`;
}

const policyKeys = (): string =>
  Object.entries((policySchema as Schema).properties ?? {})
    .filter(([key]) => key !== '$schema')
    .map(keyLineOf)
    .join('\n');

function combinations(): string {
  const facts: [string, CommandFacts][] = Object.entries(commands);
  const alike = new Map<string, [names: string[], marks: boolean[]]>();
  for (const [name, { needs, changesMarket }] of facts.filter(([own]) => !own.includes(' '))) {
    const marks = records.map(
      (each) =>
        (!needs || each.yields.includes(needs)) &&
        (each.commands?.includes(name) ?? true) &&
        !(changesMarket && each.searches),
    );
    alike.set(marks.join(), [[...(alike.get(marks.join())?.[0] ?? []), name], marks]);
  }
  const yielding = (need: (typeof records)[number]['yields'][number]): boolean[] =>
    records.map(({ yields }) => yields.includes(need));
  const usingTies = Object.keys(objectives).filter(
    (name) => objectiveNamed(name as keyof typeof objectives).usesTies,
  );
  const rows: [string, boolean[]][] = [
    ...Array.from(alike.values(), ([names, marks]): [string, boolean[]] => [code(names), marks]),
    [code(['--improve', ...usingTies]), yielding('ties')],
    [
      'Other objectives than `student-optimal`; constraints',
      records.map(({ yields, searches = false }) => searches || yields.includes('lattice')),
    ],
    ['Supervisors', records.map(({ takesSupervisors }) => takesSupervisors)],
  ];
  return table(
    ['', ...records.map(({ label }) => label)],
    rows.map(([what, marks]) => [what, ...marks.map((mark) => (mark ? 'Yes' : 'Refused'))]),
  );
}

function leftAside(): string {
  const parts = ['fallback', 'objectives', 'improve', 'constraints'] as const;
  const facts: [string, CommandFacts][] = Object.entries(commands);
  return parts
    .map((part) => {
      const without = facts.filter(([name, { takes }]) => !name.includes(' ') && !takes.includes(part));
      return `- ${part}: by ${code(without.map(([name]) => name))}`;
    })
    .join('\n');
}

/** By the name that stands in a page's marker. */
export const parts: Readonly<Record<string, string>> = {
  commands: program.map((each) => `- [\`${each.name()}\`](#${each.name()}): ${each.summary()}`).join('\n'),
  'shared-flags': sharedFlags(),
  ...Object.fromEntries(
    program.flatMap((command) => (ownFlags(command) ? [[`flags-${command.name()}`, ownFlags(command)]] : [])),
  ),
  objectives: Object.entries(objectives)
    .map(([name, about]) => `- \`${name}\`: ${about}`)
    .join('\n'),
  'policy-keys': policyKeys(),
  'gives-up': records.map(({ label, givesUp }) => `- **${label}.** ${givesUp}`).join('\n'),
  combinations: combinations(),
  'left-aside': leftAside(),
};

const MARKED = /<!--generated:([a-z-]+)-->[^]*?<!--end-->/g;

export const markersIn = (page: string): string[] => Array.from(page.matchAll(MARKED), ([, name]) => name);

/** The page with each marked part written afresh. */
export const refreshed = (page: string): string =>
  page.replace(MARKED, (_, name: string) => `<!--generated:${name}-->\n\n${parts[name]}\n\n<!--end-->`);
