// Arrays for the kernels. Each is a bare address, so nothing is checked, and nothing is ever freed.

let used: usize = (__heap_base + 15) & ~15;

/** Fresh memory, which is all zeros. Pages that are never touched cost nothing, so sizes may be generous. */
export function allocate(bytes: usize): usize {
  const address = used;
  // A vector may be read at the last item.
  used += (bytes + 31) & ~15;
  const pages = <i32>((used + 0xffff) >> 16) - memory.size();
  if (used < address || (pages > 0 && memory.grow(pages) < 0)) unreachable();
  return address;
}

@unmanaged
export class Ints {
  static of(length: i32): Ints {
    return changetype<Ints>(allocate((<usize>length) << 2));
  }

  @inline
  @operator('[]')
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>index) << 2), value);
  }

  /** Only 0 and -1 are the same in every byte. */
  fill(zeroOrMinusOne: i32, length: i32): void {
    memory.fill(changetype<usize>(this), <u8>zeroOrMinusOne, (<usize>length) << 2);
  }
}

/** Stands for an array until its size is known. */
export const NO_INTS = changetype<Ints>(0);
