import { fileURLToPath } from 'node:url';
import { InputError } from '../../core/errors.js';
import { oneLine } from '../../core/text.js';
import type { Women } from '../../demography/births/women.js';
import { womenIn, type WomenOptions } from '../../readers/women/assemble.js';
import { allHoldings, type WomenFiles } from '../../readers/women/holdings.js';
import { inputsAt, inputsBeside } from './inputs.js';

/**
 * Loads one population's women by year and age, past or projected, from a file, a zip or a folder.
 * Several are joined by year. The UN's projection takes its first year from the `popF.txt` beside it.
 *
 * @example
 * ```ts
 * const projected = await loadWomen('projection.xlsx');
 * const kenyan = await loadWomen(['popF.txt', 'popFprojMed.txt'], { population: 'Kenya' });
 * ```
 */
export async function loadWomen(
  source: string | URL | readonly (string | URL)[],
  options: WomenOptions = {},
): Promise<Women> {
  return womenIn(await filesOf(source), options);
}

/** The women of each of some populations, from files that are read once and must name them all. */
export async function loadWomenOfEach(
  source: readonly string[],
  populations: readonly string[],
): Promise<Women[]> {
  const files = await filesOf(source);
  const holdings = await allHoldings(files, {});
  if (new Set(holdings.map(({ population }) => population)).size < 2) {
    throw new InputError(
      `${files.place} has the women of one population: give those of every region, with a column that names it.`,
    );
  }
  const women = [];
  for (const population of populations)
    women.push(await womenIn({ ...files, holdings }, { population }));
  return women;
}

async function filesOf(source: string | URL | readonly (string | URL)[]): Promise<WomenFiles> {
  const paths = [source].flat().map((each) => (each instanceof URL ? fileURLToPath(each) : each));
  if (paths.length === 0 || paths.some((path) => typeof path !== 'string' || !path.trim()))
    throw new InputError("The source of the women is empty or not text: give a file's path.");
  const inputs = (await Promise.all(paths.map((path) => inputsAt(path)))).flat();
  const areFound = inputs.length > paths.length;
  if (inputs.length === 1 && /^popFproj/.test(inputs[0].name))
    inputs.unshift(...(await inputsBeside(inputs[0].folder, ['popF.txt'])));
  return { place: oneLine(paths.join(' + ')), inputs, areFound };
}
