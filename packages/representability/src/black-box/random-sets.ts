import type { Random, Sublattice } from '@smcut/lattice';

/** Eliminates each exposed meta-rotation with the given chance, in order, starting from `base`. */
export function randomClosedSet(
  lattice: Sublattice,
  base: Uint8Array,
  chance: number,
  random: Random,
): Uint8Array {
  const set = base.slice();
  for (let meta = 0; meta < set.length; meta++) {
    if (!set[meta] && random() < chance && lattice.canEliminate(meta, set)) set[meta] = 1;
  }
  return set;
}
