const BATCH_LENGTH = 1 << 20;

/** UTF-8 for text that comes in pieces, and may be too long for one string. */
export function encode(pieces: Iterable<string>): Uint8Array {
  const encoder = new TextEncoder();
  const batches: Uint8Array[] = [];
  let batch = '';
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH_LENGTH) continue;
    batches.push(encoder.encode(batch));
    batch = '';
  }
  return concatenate([...batches, encoder.encode(batch)]);
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let end = 0;
  for (const part of parts) {
    bytes.set(part, end);
    end += part.length;
  }
  return bytes;
}
