/** The command lines that reproduce some work, among the files that saving it writes. */
import type { Policy } from '@smcut/jobs';
import { type Key, keysOf, MECHANISM_KEYS } from './policy.js';
import { type Course, dataAfter, type Round, type Settings } from './work.js';

export const MAPPING_FILE = 'mapping.json';
export const POLICY_FILE = 'policy.json';

/** @param round From 1. */
export const folderOf = (round: number): string => (round === 1 ? 'data' : `data-${round}`);
/** Where that folder is again, with the mistyped schools put right. */
export const MENDED = 'mended/';
export const changesFileOf = (round: number): string => `changes-${round}.csv`;
export const hasReplies = ({ declines, capacities }: Round): boolean =>
  declines.length + capacities.length > 0;

const quoted = (word: string): string =>
  /^[\w./,=-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** Each option that is set, under its own name in kebab case. */
function flagsOf(options: object): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (Array.isArray(value)) return value.flatMap((item) => [flag, String(item)]);
    return value === undefined || value === false ? [] : value === true ? flag : [flag, String(value)];
  });
}

const settingFlags = ({ scores, ...rest }: Settings): string[] =>
  flagsOf({ ...rest, [scores === true ? 'scores' : 'scoresIn']: scores });

const HAVE_FLAGS: readonly Key[] = ['lottery', 'objectives', 'improve', ...MECHANISM_KEYS];

/** A few flags are easier to check than a file. A result carries its policy, all but the seed for newcomers. */
function policyOptions(policy: Policy): [first: object, later: object] {
  const { lottery, objectives, ...rest } = policy;
  if (keysOf(policy).every((key) => HAVE_FLAGS.includes(key)))
    return [{ ...lottery, objective: objectives?.join(), ...rest }, { ...lottery }];
  return [{ policy: POLICY_FILE }, { policy: POLICY_FILE }];
}

export function commandsOf({ data, policy, rounds }: Course): string[] {
  const { files, corrections, spellings = [] } = data;
  const line = (command: string, round: number, options: object): string => {
    const newest = rounds.slice(0, round - 1).findLastIndex((earlier) => earlier.files.length > 0) + 2;
    const folder = `${spellings.length > 0 ? MENDED : ''}${folderOf(newest)}`;
    const reading = [
      ...flagsOf({ mapping: corrections.length > 0 && MAPPING_FILE }),
      ...settingFlags(dataAfter({ data, rounds: rounds.slice(0, round - 1) }).settings),
    ];
    // Of a folder, only files with a known extension are read.
    const input = files.length === 1 ? `${folder}/${files[0].name}` : folder;
    const words = [command, input, ...reading, ...flagsOf({ ...options, out: `round-${round}.csv` })];
    return `smcut ${words.map(quoted).join(' ')}`;
  };
  const [first, later] = policyOptions(policy);
  return [
    line('solve', 1, first),
    ...rounds.map((round, index) =>
      line('fill', index + 2, {
        ...later,
        from: `round-${index + 1}.csv`,
        changes: hasReplies(round) && changesFileOf(index + 2),
        reinstate: round.reinstate,
      }),
    ),
  ];
}
