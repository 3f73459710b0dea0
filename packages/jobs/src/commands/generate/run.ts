import { InputError, type Problem, readProblem } from '@smcut/io';
import { refuseNearMisses, seededRandom } from '@smcut/lattice';
import type { RuleExtras } from './rules.js';
import type { Extras, Shape } from './synthetic.js';

/** The markets that `generate` makes, each with a line about it. */
export const markets = {
  district: 'a made-up town of 36 pupils, with siblings, activities, distances and scenarios',
  random: 'uniformly random lists on both sides',
  opposed: 'schools favour the students who like them least, which gives many rotations',
  city: 'students on a ring list nearby schools, and each school draws a lottery',
  'irving-leather': 'the most rotations possible, for a power of two of students',
  'figure-1': "the paper's Figure 1, rebuilt from its text: a school closes",
  'figure-2': "the paper's Figure 2, rebuilt from its text: siblings and activities",
  'figure-5': "the paper's Figure 5, rebuilt from its text: three families",
  'figure-6': "the paper's Figure 6, rebuilt from its text: siblings whose orders differ",
  'example-1': "the paper's Example 1, rebuilt from its text: two scenarios",
} as const;

export type MarketName = keyof typeof markets;

/** The district and the paper's markets take only a seed. */
export interface GenerateOptions extends Extras, RuleExtras {
  /** @defaultValue 0 */
  readonly seed?: number;
  /** @defaultValue 50; 10,000 for `city`; 8 for `irving-leather` */
  readonly students?: number;
  /** @defaultValue enough to seat every student */
  readonly schools?: number;
  /** @defaultValue enough to seat every student if `schools` is given; otherwise 1, or 100 for `city` */
  readonly capacity?: number;
  /** @defaultValue every school; at most 12 for `city` */
  readonly listLength?: number;
}

/** Chosen so that the objectives disagree on the default district. */
const DISTRICT_STREAM = 8889;

function shapeOf(name: MarketName, options: GenerateOptions): Shape {
  const isCity = name === 'city';
  const { students = isCity ? 10_000 : name === 'irving-leather' ? 8 : 50 } = options;
  const { capacity = options.schools ? Math.ceil(students / options.schools) : isCity ? 100 : 1 } = options;
  const { schools = Math.ceil(students / Math.max(1, capacity)) } = options;
  const { listLength = isCity ? Math.min(12, schools) : schools } = options;
  return { students, schools, capacity, listLength };
}

async function synthetic(name: MarketName, options: GenerateOptions): Promise<Problem> {
  const { checkSize, citySides, irvingLeatherSides, problemOf, randomSides } = await import('./synthetic.js');
  const { checkRules, withRules } = await import('./rules.js');
  const random = seededRandom(options.seed ?? 0);
  const shape = shapeOf(name, options);
  checkSize(shape, options);
  checkRules(shape, options);
  const sides =
    name === 'irving-leather'
      ? irvingLeatherSides(shape)
      : name === 'city'
        ? citySides(shape, random)
        : randomSides(shape, random, name === 'opposed');
  return withRules(problemOf(sides, shape, options, random), shape, options, random);
}

/** A made-up problem. The same name and options always give the same one. */
export async function generate(name: MarketName, options: GenerateOptions = {}): Promise<Problem> {
  refuseNearMisses(
    // The options of a later round may be in the same object.
    { ...options, capacities: undefined },
    [
      'seed',
      'students',
      'schools',
      'capacity',
      'listLength',
      'families',
      'activities',
      'costs',
      'scenarios',
      'tiers',
      'reserves',
      'supervisors',
    ],
    InputError,
  );
  if (!Object.hasOwn(markets, name))
    throw new InputError(`unknown market "${name}"; choose from ${Object.keys(markets).join(', ')}`, {
      code: 'unknown-market',
    });
  if (name === 'random' || name === 'opposed' || name === 'city' || name === 'irving-leather')
    return synthetic(name, options);
  const { seed = 0, ...sizes } = options;
  if (Object.values(sizes).some((value) => value !== undefined))
    throw new InputError(
      `${name} has a fixed size and contents; for a market to measure, generate random, opposed or city`,
      { code: 'fixed-market' },
    );
  const document =
    name === 'district'
      ? (await import('./district.js')).district(seededRandom(seed, DISTRICT_STREAM))
      : (await import('./figures.js')).figures[name]();
  const bytes = new TextEncoder().encode(JSON.stringify(document));
  return (await readProblem({ files: [{ name: `${name}.json`, bytes }] })).problem;
}
