// Finds the rotations of one scenario after another: in WebAssembly where that is allowed and repays its set-up, and
// otherwise by `RotationFinder`, which the tests hold it to.
import { RotationFinder, type Lists, type Market, type Rotations } from '@smcut/lattice';
import { KERNEL } from '../kernel.wasm.js';

/** What it returns may be longer than needed, and holds only until the next `find`. */
export interface Finder {
  find(capacities: Float64Array, absent: Uint8Array): Rotations;
  /** For each of the first `count` rotations, earlier ones that it requires. */
  requirements(count: number): Lists;
}

type Address =
  | 'firstEntry'
  | 'schools'
  | 'slots'
  | 'firstSlot'
  | 'students'
  | 'capacities'
  | 'absent'
  | Exclude<keyof Rotations, 'count'>
  | 'requires'
  | 'requiresStart';

interface Kernel extends Record<Address, { readonly value: number }> {
  readonly memory: { readonly buffer: ArrayBuffer };
  reserve(studentCount: number, schoolCount: number, entryCount: number, slotCount: number): void;
  find(): number;
  findRequirements(count: number): void;
}

/** As much of WebAssembly as is used here. Its own types come only with those of a browser. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: Kernel };
};

/** In entries: of all scenarios together, and of the market, whose arrays must fit in 2 GiB. */
const [LEAST_WORK, MOST_ENTRIES] = [2 ** 16, 2 ** 25];

/** The engine shares the compiled code of equal bytes among threads. */
let compiled: object | undefined;

/** @throws If WebAssembly is forbidden, or has no memory for the market. */
export function kernelFinder({ studentCount, schoolCount, preferences, priorities, slots }: Market): Finder {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL), (byte) => byte.charCodeAt(0)));
  const kernel = new WebAssembly.Instance(compiled).exports;
  kernel.reserve(studentCount, schoolCount, slots.length, priorities.items.length);
  const { buffer } = kernel.memory;
  const ints = (name: Address, length = slots.length + 1): Int32Array =>
    new Int32Array(buffer, kernel[name].value, length);
  const given = {
    firstEntry: preferences.start,
    schools: preferences.items,
    slots,
    firstSlot: priorities.start,
    students: priorities.items,
  };
  for (const [name, values] of Object.entries(given)) ints(name as Address, values.length).set(values);
  const seats = new Float64Array(buffer, kernel.capacities.value, schoolCount);
  const away = new Uint8Array(buffer, kernel.absent.value, studentCount);
  const found = {
    count: 0,
    firstEntries: ints('firstEntries', studentCount),
    moveStart: ints('moveStart'),
    moveStudent: ints('moveStudent'),
    moveFrom: ints('moveFrom'),
    moveTo: ints('moveTo'),
  };
  const requires = { start: ints('requiresStart'), items: ints('requires') };
  const { find, findRequirements } = kernel;
  return {
    find(capacities, absent) {
      seats.set(capacities);
      away.set(absent);
      found.count = find();
      return found;
    },
    requirements(count) {
      findRequirements(count);
      return requires;
    },
  };
}

export function finderFor(market: Market, scenarios: number): Finder {
  const size =
    market.slots.length + market.priorities.items.length + market.studentCount + market.schoolCount;
  try {
    if (!market.choice && size * scenarios >= LEAST_WORK && size <= 2 * MOST_ENTRIES)
      return kernelFinder(market);
  } catch {
    // A page's security policy may forbid it. The answers are the same without.
  }
  return new RotationFinder(market);
}
