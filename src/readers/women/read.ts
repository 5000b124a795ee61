import { oneLine } from '../../core/text.js';
import type { Women } from '../../demography/births/women.js';
import { inputsOf, nameOf, type FileContents } from '../read.js';
import { womenIn, type WomenOptions } from './assemble.js';

/** Options of {@link readWomen}. */
export interface ReadWomenOptions extends WomenOptions {
  /** The file's name, which a `File` has already. That of the UN's `popF.txt` tells what it holds. */
  name?: string;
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
  const found = all.map((each) => inputsOf(each, nameOf(each, name), 'Women'));
  const inputs = (await Promise.all(found)).flat();
  return womenIn({ place: oneLine(name), inputs, areFound: inputs.length > all.length }, options);
}
