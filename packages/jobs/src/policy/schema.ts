// The few forms of JSON Schema that a policy needs. One description both checks a policy and is published.
import { InputError } from '@smcut/io';
import { nearestWord } from '@smcut/lattice';

export interface Schema {
  readonly description?: string;
  readonly type?: 'object' | 'array' | 'string' | 'number' | 'integer' | 'boolean';
  readonly enum?: readonly string[];
  readonly minimum?: number;
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: false;
  /** The first that takes the value holds, and the last reports a fault. */
  readonly anyOf?: readonly Schema[];
}

export const text = (description?: string): Schema => ({ description, type: 'string' });
export const flag = (description: string): Schema => ({ description, type: 'boolean' });
export const whole = (description: string, minimum?: number): Schema => ({
  description,
  type: 'integer',
  minimum,
});
export const oneOf = (description: string, values: readonly string[]): Schema => ({
  description,
  enum: values,
});
export const listOf = (description: string, items: Schema): Schema => ({ description, type: 'array', items });
export const objectOf = (
  properties: Readonly<Record<string, Schema>>,
  required?: readonly string[],
  description?: string,
): Schema => ({ description, type: 'object', properties, required, additionalProperties: false });

/** Keys and indices, from the top of the policy. */
export type Path = readonly (string | number)[];

/** A fault in a policy. A file's reader turns its `path` into a line. */
export const faultAt = (path: Path, message: string): InputError & { path: Path } =>
  Object.assign(new InputError(message, { code: 'bad-policy', option: 'policy' }), { path });

function hint(word: string, known: readonly string[]): string {
  const nearest = nearestWord(word.replace(/[-_ ]/g, ''), known);
  return nearest === undefined ? `; choose from ${known.join(', ')}` : `; did you mean "${nearest}"?`;
}

function conformedObject(value: object, { properties = {}, required = [] }: Schema, path: Path): object {
  const fields = Object.entries(value).flatMap(([key, field]) => {
    if (!Object.hasOwn(properties, key))
      throw faultAt(
        [...path, key],
        `a policy has no key ${JSON.stringify(key)} here${hint(key, Object.keys(properties))}`,
      );
    return field === undefined || field === null
      ? []
      : [[key, conformed(field, properties[key], [...path, key])] as const];
  });
  const missing = required.find((key) => !fields.some(([own]) => own === key));
  if (missing) throw faultAt(path, `"${missing}" is missing`);
  return Object.fromEntries(fields);
}

const WORDS = {
  object: 'a set of keys',
  array: 'a list',
  string: 'text',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
};

/**
 * A copy of the value in the schema's types. YAML gives all scalars as text.
 * @throws InputError
 */
export function conformed(value: unknown, schema: Schema, path: Path = []): unknown {
  const { type, minimum = -Infinity, anyOf = [] } = schema;
  for (const [index, each] of anyOf.entries()) {
    try {
      return conformed(value, each, path);
    } catch (error) {
      if (index === anyOf.length - 1) throw error;
    }
  }
  const isScalar = ['string', 'number', 'boolean'].includes(typeof value);
  const [name, word] = [
    path.findLast((step) => typeof step === 'string') ?? 'policy',
    isScalar ? String(value) : '',
  ];
  if (schema.enum) {
    if (schema.enum.includes(word)) return word;
    throw faultAt(path, `"${name}" cannot be ${JSON.stringify(value)}${hint(word, schema.enum)}`);
  }
  const number = word.trim() === '' ? NaN : Number(word);
  if (type === 'string' && isScalar) return word;
  // A program may give a rule as a function, which no file can.
  if (type === 'string' && typeof value === 'function') return value;
  if (type === 'boolean' && /^(true|false|yes|no)$/i.test(word)) return /^[ty]/i.test(word);
  if (
    (type === 'number' ? Number.isFinite(number) : type === 'integer' && Number.isSafeInteger(number)) &&
    number >= minimum
  )
    return number;
  if (type === 'array' && Array.isArray(value))
    return value.map((item, index) => conformed(item, schema.items ?? {}, [...path, index]));
  if (type === 'object' && typeof value === 'object' && value && !Array.isArray(value))
    return conformedObject(value, schema, path);
  const least = minimum > -Infinity ? ` from ${minimum}` : '';
  throw faultAt(
    path,
    `"${name}" must be ${WORDS[type ?? 'string']}${least}${isScalar ? `, not ${JSON.stringify(word)}` : ''}`,
  );
}
