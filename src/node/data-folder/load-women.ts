import { fileURLToPath } from 'node:url';
import { InputError } from '../../core/errors.js';
import { oneLine } from '../../core/text.js';
import type { Women } from '../../demography/births/women.js';
import { womenIn, type WomenOptions } from '../../readers/women/assemble.js';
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
  const paths = [source].flat().map((each) => (each instanceof URL ? fileURLToPath(each) : each));
  if (paths.length === 0 || paths.some((path) => typeof path !== 'string' || !path.trim()))
    throw new InputError("The source of the women is empty or not text: give a file's path.");
  const inputs = (await Promise.all(paths.map((path) => inputsAt(path)))).flat();
  const areFound = inputs.length > paths.length;
  if (inputs.length === 1 && /^popFproj/.test(inputs[0].name))
    inputs.unshift(...(await inputsBeside(inputs[0].folder, ['popF.txt'])));
  return womenIn({ place: oneLine(paths.join(' + ')), inputs, areFound }, options);
}
