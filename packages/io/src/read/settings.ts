/** A small YAML or JSON file that people write by hand, with the place of each of its parts. */
import { checkSize, readText } from '../decode/text.js';
import type { NamedBytes, ReadOptions } from '../options.js';
import { startReading } from '../reading.js';

const MOST_BYTES = 2 ** 20;

export interface Settings {
  /** All its scalars are text. */
  readonly value: unknown;
  /** The line of what these keys and indices lead to, or of as much of it as there is. */
  placeOf(path: readonly (string | number)[]): string | undefined;
}

/** @throws InputError if it is neither YAML nor JSON. */
export async function readSettings(
  { name, bytes }: NamedBytes,
  options: Pick<ReadOptions, 'encoding'> = {},
): Promise<Settings> {
  const { log, decoding } = startReading(options);
  const reporter = log.at(name);
  checkSize(bytes, MOST_BYTES, reporter);
  const { placedYaml } = await import('../decode/yaml.js');
  return placedYaml(await readText(bytes, decoding, reporter), reporter);
}
