// How help is laid out. `smcut solve --help` is short, and `smcut help solve` has every flag.
import { type Command, Help, type Option } from 'commander';

/** An example stays on one line, so that it can be copied. */
export const boxWrap = (text: string, width: number): string =>
  text
    .split('\n')
    .map((line) => (line.startsWith('  smcut ') ? line : new Help().boxWrap(line, width)))
    .join('\n');

/** The groups of flags that short help only names, by the start of their headings. */
const FOLDED = ['Waiting lists', 'Constraints', 'Ties', 'Seats', 'Tables', 'Reading tables'];

const groupOf = ({ helpGroupHeading }: Option): string | undefined =>
  FOLDED.find((start) => helpGroupHeading?.startsWith(start));

/** Only the printing changes, so a mistyped flag is still told its nearest among them all. */
export function shortenHelp(command: Command): void {
  const folded = new Set(command.options.flatMap((option) => groupOf(option)?.toLowerCase() ?? []));
  if (folded.size === 0) return;
  command.configureHelp({
    ...command.configureHelp(),
    formatHelp(own, helper) {
      const shown = helper.visibleOptions(own).filter((option) => !groupOf(option));
      helper.visibleOptions = () => shown;
      return Help.prototype.formatHelp.call(helper, own, helper);
    },
  });
  command.addHelpText(
    'after',
    `\nMore flags, for ${[...folded].join(', ')}:\n  smcut help ${command.name()}`,
  );
}
