/** The command lines that reproduce some work, among the files that saving it writes. */
import { claimOptionsOf, type Course, type Round, type Settings, solveOptionsOf } from './work.js';

export const MAPPING_FILE = 'mapping.json';

/** @param round From 1. */
export const folderOf = (round: number): string => (round === 1 ? 'data' : `data-${round}`);
export const changesFileOf = (round: number): string => `changes-${round}.csv`;
export const hasReplies = ({ declines, capacities }: Round): boolean =>
  declines.length + capacities.length > 0;

const quoted = (word: string): string =>
  /^[\w./,=-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** Each option that is set, under its own name in kebab case. */
function flagsOf(options: object): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return value === undefined || value === false ? [] : value === true ? flag : [flag, String(value)];
  });
}

const settingFlags = ({ scores, ...rest }: Settings): string[] =>
  flagsOf({ ...rest, [scores === true ? 'scores' : 'scoresIn']: scores });

export function commandsOf({ data, policy, rounds }: Course): string[] {
  const { files, settings, corrections } = data;
  const reading = [
    ...flagsOf({ mapping: corrections.length > 0 && MAPPING_FILE }),
    ...settingFlags(settings),
  ];
  const line = (command: string, round: number, options: object): string => {
    const newest = rounds.slice(0, round - 1).findLastIndex((earlier) => earlier.files.length > 0) + 2;
    // Of a folder, only files with a known extension are read.
    const input = files.length === 1 ? `${folderOf(newest)}/${files[0].name}` : folderOf(newest);
    const words = [command, input, ...reading, ...flagsOf({ ...options, out: `round-${round}.csv` })];
    return `smcut ${words.map(quoted).join(' ')}`;
  };
  const { objectives, ...method } = solveOptionsOf(policy);
  return [
    line('solve', 1, { objective: objectives?.join(), ...method }),
    ...rounds.map((round, index) =>
      line('fill', index + 2, {
        ...claimOptionsOf(policy),
        from: `round-${index + 1}.csv`,
        changes: hasReplies(round) && changesFileOf(index + 2),
      }),
    ),
  ];
}
