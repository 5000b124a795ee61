// Plain data as bytes: a 4-byte length, that much JSON, then the Float64Arrays that the JSON
// points into. All little-endian. NaN and the infinities survive.

const TAG = '$lexis';

type Tagged = { [TAG]: 'array'; start: number; length: number } | { [TAG]: 'number'; text: string };

/** Encodes objects, arrays, strings, numbers, booleans and `Float64Array`s. */
export function pack(value: unknown): Uint8Array {
  const arrays: Float64Array[] = [];
  let count = 0;
  const json = JSON.stringify(value, (key, item: unknown): unknown => {
    if (item instanceof Float64Array) {
      arrays.push(item);
      count += item.length;
      return { [TAG]: 'array', start: count - item.length, length: item.length };
    }
    if (typeof item === 'number' && !Number.isFinite(item)) {
      return { [TAG]: 'number', text: String(item) };
    }
    if (ArrayBuffer.isView(item) || item instanceof Map || item instanceof Set) {
      throw new TypeError(`"${key}" cannot be saved: use a plain array or a Float64Array.`);
    }
    return item;
  });
  const header = new TextEncoder().encode(json);
  const bytes = new Uint8Array(4 + header.length + 8 * count);
  new DataView(bytes.buffer).setUint32(0, header.length, true);
  bytes.set(header, 4);
  let offset = 4 + header.length;
  for (const array of arrays) {
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), offset);
    offset += array.byteLength;
  }
  return bytes;
}

/** The inverse of {@link pack}. Throws if the bytes are cut short. */
export function unpack(bytes: Uint8Array): unknown {
  const body = 4 + new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true);
  const json = new TextDecoder().decode(bytes.subarray(4, body));
  return JSON.parse(json, (_key, item: unknown): unknown => {
    if (typeof item !== 'object' || item === null || !(TAG in item)) return item;
    const tagged = item as Tagged;
    if (tagged[TAG] === 'number') return Number(tagged.text);
    const start = body + 8 * tagged.start;
    const end = start + 8 * tagged.length;
    if (end > bytes.length) throw new RangeError('The data end early.');
    return new Float64Array(new Uint8Array(bytes.subarray(start, end)).buffer);
  });
}
