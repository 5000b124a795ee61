/** Whether some bytes begin with these. */
export function beginsWith(bytes: Uint8Array, start: Uint8Array | readonly number[]): boolean {
  return start.every((byte, i) => bytes[i] === byte);
}

/** Several runs of bytes as one. */
export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** The bytes of a buffer, a view of one or a `Blob`. Anything else gives undefined. */
export async function bytesOf(contents: unknown): Promise<Uint8Array | undefined> {
  if (ArrayBuffer.isView(contents)) {
    return new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
  }
  if (contents instanceof Blob) return new Uint8Array(await contents.arrayBuffer());
  // A buffer from a notebook's cell or another frame is no instance of this realm's class.
  const isBuffer = Object.prototype.toString.call(contents) === '[object ArrayBuffer]';
  return isBuffer ? new Uint8Array(contents as ArrayBuffer) : undefined;
}
