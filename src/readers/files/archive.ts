import { unzipSync, Zip, ZipPassThrough } from 'fflate';
import { beginsWith, joinBytes } from '../../core/bytes.js';
import { InputError, messageOf } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { oneLine } from '../../core/text.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';

/** Deflate cannot do better, so a file that claims more has lost its end. */
const MOST_COMPRESSION = 1032;

export const isGzip = (bytes: Uint8Array): boolean => beginsWith(bytes, [0x1f, 0x8b]);
/** The container of .xls, and of any Office file with a password. */
export const isCompoundFile = (bytes: Uint8Array): boolean =>
  beginsWith(bytes, [0xd0, 0xcf, 0x11, 0xe0]);
export const isZip = (bytes: Uint8Array): boolean =>
  beginsWith(bytes, [0x50, 0x4b, 3, 4]) || beginsWith(bytes, [0x50, 0x4b, 5, 6]);

/** The refusal of a file that its library could not open. */
export function damaged(name: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const cause = oneLine(messageOf(error)).slice(0, 100);
  return new InputError(`${name} is damaged or cut short (${cause}): download or save it again.`);
}

/** Unpacks gzip, and refuses what would pass the limit on a file's size. */
export async function gunzip(name: string, bytes: Uint8Array): Promise<Uint8Array> {
  const refusal = tooLarge(`${name}, unpacked,`, LIMITS.fileBytes);
  // The last four bytes give the size. They are only the packer's word, so the output is capped too.
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const stated = bytes.length >= 18 ? view.getUint32(bytes.length - 4, true) : 0;
  if (stated > LIMITS.fileBytes && stated <= MOST_COMPRESSION * bytes.length) throw refusal;
  // fflate ignores gzip's checksum, and a browser's own stream refuses a file of several members.
  const inflater = new (await import('./inflate.js')).Inflate();
  const chunks: Uint8Array[] = [];
  let size = 0;
  inflater.onData = (chunk) => {
    if ((size += chunk.length) > LIMITS.fileBytes) throw refusal;
    chunks.push(chunk);
  };
  inflater.push(bytes, true);
  if (inflater.err || !inflater.ended)
    throw damaged(name, inflater.msg || 'unexpected end of file');
  return joinBytes(chunks);
}

/** The unpacked size of each file in a zip, by its path. Nothing is unpacked. */
export function zipContents(name: string, bytes: Uint8Array): Map<string, number> {
  const sizes = new Map<string, number>();
  let count = 0;
  try {
    unzipSync(bytes, {
      filter(file) {
        sizes.set(file.name, file.originalSize);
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
export function zipMember(name: string, bytes: Uint8Array, path: string): Uint8Array {
  try {
    const member = unzipSync(bytes, { filter: (file) => file.name === path })[path];
    if (!member) throw new Error(`it has no ${path}`);
    return member;
  } catch (error) {
    throw damaged(name, error);
  }
}

/** A zip of some files, not compressed. */
export function storedZip(files: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const [path, bytes] of files) {
    const member = new ZipPassThrough(path);
    zip.add(member);
    member.push(bytes, true);
  }
  zip.end();
  return joinBytes(chunks);
}

/** Whether a zip with these contents is a spreadsheet. */
export function isWorkbook(contents: ReadonlyMap<string, number>): boolean {
  return ['xl/workbook.xml', 'xl/workbook.bin', 'content.xml'].some((path) => contents.has(path));
}
