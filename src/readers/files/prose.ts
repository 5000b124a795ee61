import { strFromU8 } from 'fflate';

const [SHORTEST, LONGEST] = [10_000, 1_000_000];

/** Whether a file is an article or the like: long, with few figures and many lines that have none. */
export function isProse(name: string, bytes: Uint8Array): boolean {
  if (!/\.txt$/i.test(name) || bytes.length < SHORTEST || bytes.length > LONGEST) return false;
  const text = strFromU8(bytes, true).replaceAll('\0', '');
  const lines = text.split('\n').filter((line) => line.trim());
  return (
    lines.filter((line) => !/\d/.test(line)).length > lines.length / 10 &&
    text.replace(/\D+/g, '').length < text.length / 10
  );
}
