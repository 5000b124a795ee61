import { sha256 } from '../../core/digest.js';
import { LIMITS } from '../../core/limits.js';
import { oneLine } from '../../core/text.js';
import { sum } from '../../numerics/vectors.js';
import { tooLarge } from '../limits.js';
import { gunzip, isGzip, isWorkbook, zipContents, zipMember } from './archive.js';

/** One file that may hold a table, on disk or in a zip. Nothing is read until it is needed. */
export interface Input {
  /** Without folders. */
  name: string;
  /** The folder or zip that it is in. */
  folder: string;
  zipped: boolean;
  /** Changes when the file does. It is empty where nothing tells, so that no reading is kept. */
  version: string;
  /** The bytes, gunzipped if need be, and the digest of the file as it is stored. */
  read(): Promise<{ bytes: Uint8Array; digest: string }>;
}

/** The names of files that may hold a table. */
export const TABLE_FILE = /\.(?:txt|csv|tsv|tab|dat|json|px|xlsx?|ods|gz)$/i;
/** The names of files and folders that hold no data. */
export const NOT_DATA = /^(?:[.~]|__MACOSX$|node_modules$|readme|licen[cs]e)/i;

/** Whether a file has this name, which may begin with its folders, as `hfd-2025/asfrRR.txt` does. */
export function isCalled({ folder, name }: Input, file: string): boolean {
  const slashed = (path: string): string => `/${path.replaceAll('\\', '/')}`;
  return slashed(`${folder}/${name}`).endsWith(slashed(file));
}

/** What reading a file with these bytes gives. */
export async function unpacked(name: string, stored: Uint8Array): ReturnType<Input['read']> {
  return {
    bytes: isGzip(stored) ? await gunzip(name, stored) : stored,
    digest: await sha256(stored),
  };
}

/** Bytes that are already in memory, as an input. */
export function bytesInput(name: string, stored: Uint8Array): Input {
  return { name, folder: '', zipped: false, version: '', read: () => unpacked(name, stored) };
}

/** A file that reads as some of its rows, and keeps the digest of the whole. */
export function cutDown(input: Input, bytes: Uint8Array, digest: string): Input {
  return { ...input, version: '', read: async () => ({ bytes, digest }) };
}

function isTable(member: string): boolean {
  return (
    TABLE_FILE.test(member) &&
    !member.split('/').some((part) => part !== '.' && NOT_DATA.test(part))
  );
}

/** The files in `outer`, whose bytes are `zip`, that may hold tables. A workbook is one file. */
export function zipInputs(outer: Input, zip: Uint8Array): Input[] {
  const contents = zipContents(outer.name, zip);
  if (isWorkbook(contents)) return [outer];
  if (sum([...contents.values()]) > LIMITS.unpackedBytes)
    throw tooLarge(`${outer.name}, unpacked,`, LIMITS.unpackedBytes);
  return [...contents]
    .filter(([member]) => isTable(member))
    .map(([member, size]) => {
      const folders = member.split('/');
      const name = oneLine(folders.pop()!);
      return {
        name,
        folder: [outer.folder, outer.name, ...folders].join('/'),
        zipped: true,
        version: outer.version,
        async read() {
          if (size > LIMITS.fileBytes) throw tooLarge(`${name} in ${outer.name}`, LIMITS.fileBytes);
          return unpacked(name, zipMember(outer.name, zip, member));
        },
      };
    });
}
