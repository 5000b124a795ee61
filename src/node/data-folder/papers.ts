// The files that the papers' notebooks and the standard back-test are pinned to. Newer files lie
// beside them in the data folder, one of them under the same name, and must not take their place.
import { basename } from 'node:path';
import type { Surface } from '../../demography/surface.js';
import type { Input } from '../../readers/files/inputs.js';
import { catalogue, PAPERS_FOLDER } from '../downloads/catalogue.js';

/** The HFD's rates of all populations. */
export const POOLED_RATES = 'asfrRR.txt';

const digestOf = async (input: Input): Promise<string | undefined> =>
  (await input.read().catch(() => undefined))?.digest;

/** The papers' files among some: those of the folder that `data fetch` made, or of a copy of it. */
export async function papersAmong(inputs: readonly Input[]): Promise<Input[]> {
  const { sha256 } = catalogue.pinned.files.find(
    ({ name, folder }) => name === POOLED_RATES && !folder,
  )!;
  for (const rates of inputs.filter(({ name }) => name === POOLED_RATES)) {
    if (basename(rates.folder) === PAPERS_FOLDER || (await digestOf(rates)) === sha256)
      return inputs.filter(({ folder }) => folder === rates.folder);
  }
  return [];
}

/** Whether there are some surfaces, and each was read from these files. */
export async function areReadFrom(
  surfaces: readonly Surface[],
  inputs: readonly Input[],
): Promise<boolean> {
  const sources = surfaces.map(({ source }) => source);
  const named = inputs.filter(({ name }) => sources.some((source) => source.name.includes(name)));
  const digests = await Promise.all(named.map(digestOf));
  return (
    sources.length > 0 &&
    sources.every(({ digest = '' }) => digest.split(' + ').every((each) => digests.includes(each)))
  );
}
