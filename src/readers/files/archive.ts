import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { InputError, messageOf } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { oneLine } from '../messages.js';

/** Deflate cannot do better, so a file that claims more has lost its end. */
const MOST_COMPRESSION = 1032;

export const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;
export const isZip = (bytes: Buffer): boolean =>
  ['504b0304', '504b0506'].includes(bytes.toString('hex', 0, 4));

/** The refusal of a file that its library could not open. */
export function damaged(name: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const cause = oneLine(messageOf(error)).slice(0, 100);
  return new InputError(`${name} is damaged or cut short (${cause}): download or save it again.`);
}

/** Unpacks gzip, and refuses what would pass the limit on a file's size. */
export function gunzip(name: string, bytes: Buffer): Buffer {
  const refusal = tooLarge(`${name}, unpacked,`, LIMITS.fileBytes);
  // The last four bytes give the size. They are only the packer's word, so the output is capped too.
  const stated = bytes.length >= 18 ? bytes.readUInt32LE(bytes.length - 4) : 0;
  if (stated > LIMITS.fileBytes && stated <= MOST_COMPRESSION * bytes.length) throw refusal;
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE'
      ? refusal
      : damaged(name, error);
  }
}

/** The unpacked size of each file in a zip, by its path. Nothing is unpacked. */
export function zipContents(name: string, bytes: Buffer): Map<string, number> {
  const sizes = new Map<string, number>();
  let [count, total] = [0, 0];
  try {
    unzipSync(bytes, {
      filter(file) {
        sizes.set(file.name, file.originalSize);
        total += file.originalSize;
        if (total > LIMITS.unpackedBytes)
          throw tooLarge(`${name}, unpacked,`, LIMITS.unpackedBytes);
        if (++count > TABLE_LIMITS.files) throw tooLarge(name, TABLE_LIMITS.files, 'files');
        return false;
      },
    });
  } catch (error) {
    throw damaged(name, error);
  }
  return sizes;
}

/** One file of a zip. No more is unpacked than the zip's contents declare. */
export function zipMember(name: string, bytes: Buffer, path: string): Buffer {
  try {
    const member = unzipSync(bytes, { filter: (file) => file.name === path })[path];
    return Buffer.from(member.buffer, member.byteOffset, member.length);
  } catch (error) {
    throw damaged(name, error);
  }
}

/** Whether a zip with these contents is a spreadsheet. */
export function isWorkbook(contents: ReadonlyMap<string, number>): boolean {
  return ['xl/workbook.xml', 'xl/workbook.bin', 'content.xml'].some((path) => contents.has(path));
}
