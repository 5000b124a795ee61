import { bytesOf } from '../core/bytes.js';
import { InputError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { oneLine, quoted } from '../core/text.js';
import type { Surface } from '../demography/surface.js';
import { isZip } from './files/archive.js';
import { bytesInput, zipInputs, type Input } from './files/inputs.js';
import { tooLarge } from './limits.js';
import { checkLoadOptions, type LoadOptions } from './options.js';
import type { FileSet } from './selection/file-set.js';
import { bestOfEach, warnOf } from './selection/findings.js';
import { search } from './selection/search.js';
import { readDataset } from './tables/dataset.js';

/** What a file holds: its bytes, its text, or a `Blob` such as the `File` that a user picked. */
export type FileContents = Uint8Array | ArrayBuffer | Blob | string;

/** Options of {@link read} and {@link readAll}. */
export interface ReadBytesOptions extends Omit<LoadOptions, 'exposure' | 'standIn'> {
  /**
   * The file's name, which a `File` has already. Messages and results cite it, and the name of a
   * file from the HFD or the UN tells what it holds.
   */
  name?: string;
  /** A file of the female population or woman-years, to go with a file of births. */
  exposure?: FileContents;
}

/** A `File`'s own name, or else the fallback. */
export function nameOf(contents: FileContents, fallback: string): string {
  return oneLine((contents instanceof Blob && (contents as Partial<File>).name) || fallback);
}

/** The files in some contents. `kind` ends the names of the functions that messages advise. */
export async function inputsOf(
  contents: FileContents,
  name: string,
  kind: '' | 'Women' = '',
): Promise<Input[]> {
  if (typeof contents === 'string' && /^[^\n\r{]+$/.test(contents)) {
    throw new InputError(
      `${quoted(contents)} is not a table: give read${kind} a file's contents, or give load${kind} its path.`,
    );
  }
  const refusal = tooLarge(name, LIMITS.fileBytes);
  if (contents instanceof Blob && contents.size > LIMITS.fileBytes) throw refusal;
  const bytes =
    typeof contents === 'string' ? new TextEncoder().encode(contents) : await bytesOf(contents);
  if (!bytes) {
    const fix =
      contents instanceof Promise
        ? 'put `await` before the call that made it'
        : 'give bytes, text or a File';
    throw new InputError(`read${kind} takes a file's contents: ${fix}.`);
  }
  if (bytes.length > LIMITS.fileBytes) throw refusal;
  const input = bytesInput(name, bytes);
  return isZip(bytes) ? zipInputs(input, bytes) : [input];
}

async function seriesIn(
  source: FileContents | readonly FileContents[],
  { name, exposure, ...given }: ReadBytesOptions,
  onlyOne: boolean,
): Promise<Surface[]> {
  const womenName = exposure === undefined ? undefined : nameOf(exposure, 'the file of women');
  const options = { ...given, exposure: womenName };
  checkLoadOptions(options);
  const all = [source].flat() as FileContents[];
  const names = all.map((each, i) => {
    if (all.length > 1) return nameOf(each, `file ${i + 1}`);
    return name ? oneLine(name) : nameOf(each, 'data');
  });
  const inputs = (await Promise.all(all.map((each, i) => inputsOf(each, names[i])))).flat();
  const files: FileSet = {
    place: all.length === 1 ? names[0] : oneLine(name ?? 'The set of files'),
    inputs,
    isOneFile: inputs.length === 1,
    parse: readDataset,
  };
  if (exposure !== undefined) {
    files.women = async () => ({
      inputs: await inputsOf(exposure, womenName!),
      isSource: exposure === source,
    });
  }
  const findings = await search(files, options, { onlyOne });
  warnOf(findings);
  return bestOfEach(findings.surfaces);
}

/**
 * Reads one population's fertility from a file's contents, in any format that `load` takes. A list
 * of files is read as if they lay in one folder.
 *
 * @example
 * ```ts
 * const mine = await read(input.files[0]);
 * const italy = await read(bytes, { name: 'asfrRR.txt', population: 'ITA' });
 * ```
 */
export async function read(
  source: FileContents | readonly FileContents[],
  options: ReadBytesOptions = {},
): Promise<Surface> {
  return (await seriesIn(source, options, true))[0];
}

/** Reads every population from a file's contents. A faulty one is left out, with a warning. */
export function readAll(
  source: FileContents | readonly FileContents[],
  options: ReadBytesOptions = {},
): Promise<Surface[]> {
  return seriesIn(source, options, false);
}
