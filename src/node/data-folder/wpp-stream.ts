// The UN's bulk files run to gigabytes, nearly all of it projections. They are read as a stream,
// and only the estimates are kept, so that the limits apply to those alone.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { LIMITS } from '../../core/limits.js';
import { damaged } from '../../readers/files/archive.js';
import { wppRevision } from '../../readers/files/wpp-names.js';
import { TABLE_LIMITS, tooLarge } from '../../readers/limits.js';

const MOST_BYTES = 8 * 2 ** 30;

function estimateLines(text: string, revision: number): string {
  const kept: string[] = [];
  for (const match of text.matchAll(/,(?:Medium|Estimates),(\d{4})/g)) {
    if (Number(match[1]) >= revision) continue;
    kept.push(
      text.slice(text.lastIndexOf('\n', match.index) + 1, text.indexOf('\n', match.index) + 1),
    );
  }
  return kept.join('');
}

/** The header and the estimates of a bulk file, or undefined if it is not laid out like one. */
export async function wppEstimates(
  path: string,
  name: string,
): Promise<{ bytes: Buffer; digest: string } | undefined> {
  const revision = wppRevision(name);
  if (revision === undefined) return undefined;
  const hash = createHash('sha256');
  const file = createReadStream(path, { highWaterMark: 2 ** 20 }).on('data', (chunk) =>
    hash.update(chunk),
  );
  const kept: Buffer[] = [];
  let [seen, size, rest] = [0, 0, ''];
  const keep = (text: string): void => {
    size += text.length;
    if (size > LIMITS.fileBytes || seen > MOST_BYTES) throw tooLarge(name, LIMITS.fileBytes);
    kept.push(Buffer.from(text, 'latin1'));
  };
  const sift = async (chunks: AsyncIterable<Buffer>): Promise<void> => {
    for await (const chunk of chunks) {
      const text = rest + chunk.toString('latin1');
      const end = text.lastIndexOf('\n') + 1;
      const header = text.slice(0, text.indexOf('\n') + 1);
      if (seen === 0 && !header.includes(',Variant,Time,')) throw new Error('another layout');
      if (seen === 0) keep(header);
      seen += chunk.length;
      keep(estimateLines(text.slice(0, end), revision));
      rest = text.slice(end);
      if (rest.length > TABLE_LIMITS.lineLength) throw new Error('a line has no end');
    }
    keep(estimateLines(`${rest}\n`, revision));
  };
  try {
    await (/\.gz$/i.test(name)
      ? pipeline(file, createGunzip({ chunkSize: 2 ** 20 }), sift)
      : pipeline(file, sift));
  } catch (error) {
    if (seen === 0) return undefined;
    throw damaged(name, error);
  }
  return { bytes: Buffer.concat(kept), digest: hash.digest('hex') };
}
