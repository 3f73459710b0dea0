/** The command lines that reproduce some work, among the files that saving it writes. */
import { claimOptionsOf, type Course, dataAfter, type Round, type Settings, solveOptionsOf } from './work.js';

export const MAPPING_FILE = 'mapping.json';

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
    return value === undefined || value === false ? [] : value === true ? flag : [flag, String(value)];
  });
}

const settingFlags = ({ scores, ...rest }: Settings): string[] =>
  flagsOf({ ...rest, [scores === true ? 'scores' : 'scoresIn']: scores });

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
