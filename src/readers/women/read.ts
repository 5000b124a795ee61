import { bytesOf } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { oneLine } from '../../core/text.js';
import type { Women } from '../../demography/births/women.js';
import { isZip } from '../files/archive.js';
import { bytesInput, zipInputs, type Input } from '../files/inputs.js';
import { tooLarge } from '../limits.js';
import type { FileContents } from '../read.js';
import { womenIn, type WomenOptions } from './assemble.js';

/** Options of {@link readWomen}. */
export interface ReadWomenOptions extends WomenOptions {
  /** The file's name, which a `File` has already. That of the UN's `popF.txt` tells what it holds. */
  name?: string;
}

async function inputsOf(contents: FileContents, fallback: string): Promise<Input[]> {
  const blob =
    typeof contents === 'string' && /[\n\r{]/.test(contents) ? new Blob([contents]) : contents;
  const name = oneLine((blob as Partial<File> | undefined)?.name ?? fallback);
  const size = blob instanceof Blob ? blob.size : (blob as Uint8Array | undefined)?.byteLength;
  if (size! > LIMITS.fileBytes) throw tooLarge(name, LIMITS.fileBytes);
  const bytes = await bytesOf(blob);
  if (!bytes) {
    throw new InputError(
      "readWomen takes a file's contents: give bytes, text or a File, or give loadWomen a path.",
    );
  }
  const input = bytesInput(name, bytes);
  return isZip(bytes) ? zipInputs(input, bytes) : [input];
}

/**
 * Reads one population's women by year and age, past or projected, from a file's contents. Several
 * files are joined by year.
 *
 * @example `forecastBirths(forecast, { women: await readWomen(input.files[0]) })`
 */
export async function readWomen(
  source: FileContents | readonly FileContents[],
  { name = 'the file of women', ...options }: ReadWomenOptions = {},
): Promise<Women> {
  const all = [source].flat() as FileContents[];
  const inputs = (await Promise.all(all.map((each) => inputsOf(each, name)))).flat();
  return womenIn({ place: oneLine(name), inputs, areFound: inputs.length > all.length }, options);
}
