// A policy as a file, whose faults are told by line.
import { InputError, type NamedBytes, type ReadOptions, readSettings } from '@smcut/io';
import { CodedError } from '@smcut/lattice';
import { checkedPolicy, type Policy } from './policy.js';
import type { Path } from './schema.js';

export interface PolicyFile {
  readonly policy: Policy;
  /** Runs what uses the policy. A fault in the policy is then told with the file and the line. */
  placing<Value>(use: () => Value): Value;
}

/**
 * Reads and checks a policy in YAML or JSON.
 * @throws InputError with the file and the line.
 */
export async function readPolicy(
  file: NamedBytes,
  options: Pick<ReadOptions, 'encoding'> = {},
): Promise<PolicyFile> {
  const { value, placeOf } = await readSettings(file, { encoding: options.encoding });
  function placing<Value>(use: () => Value): Value {
    try {
      return use();
    } catch (error) {
      if (!CodedError.is(error) || !('path' in error)) throw error;
      const { message, code } = error;
      throw new InputError([
        { level: 'error', file: file.name, place: placeOf(error.path as Path), message, count: 1, code },
      ]);
    }
  }
  return { policy: placing(() => checkedPolicy(value ?? {})), placing };
}
