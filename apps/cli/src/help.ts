// How help is laid out. `smcut solve --help` is short, and `smcut help solve` has every flag.
import { type Command, Help, type Option } from 'commander';

/** An example stays on one line, so that it can be copied. */
export const boxWrap = (text: string, width: number): string =>
  text
    .split('\n')
    .map((line) => (line.startsWith('  smcut ') ? line : new Help().boxWrap(line, width)))
    .join('\n');

export const UNDOING = 'leave it aside, though the result was made with it';

/** The groups of flags that short help only names, by the start of their headings. */
const FOLDED = [
  'Waiting lists',
  'Constraints',
  'Ties',
  'Strong and super stability',
  'Periods',
  'Seats',
  'Tables',
  'Reading tables',
];

const groupOf = ({ helpGroupHeading }: Option): string | undefined =>
  FOLDED.find((start) => helpGroupHeading?.startsWith(start));

/** The `--no-` form of a flag that is shown anyway. */
const isUndoing = ({ negate, description }: Option): boolean => negate && description === UNDOING;

/** Only the printing changes, so a mistyped flag is still told its nearest among them all. */
export function shortenHelp(command: Command): void {
  const folded = new Set(command.options.flatMap((option) => groupOf(option)?.toLowerCase() ?? []));
  if (folded.size === 0) return;
  command.configureHelp({
    ...command.configureHelp(),
    formatHelp(own, helper) {
      const shown = helper.visibleOptions(own).filter((option) => !groupOf(option) && !isUndoing(option));
      helper.visibleOptions = () => shown;
      return Help.prototype.formatHelp.call(helper, own, helper);
    },
  });
  command.addHelpText(
    'after',
    `\n${new Help().boxWrap(`More flags, for ${[...folded].join(', ')}:`, 80)}\n  smcut help ${command.name()}`,
  );
}
