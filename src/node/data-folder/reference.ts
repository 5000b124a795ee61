import { Memo } from '../../core/memo.js';
import type { Surface } from '../../demography/surface.js';
import type { Input } from '../../readers/files/inputs.js';
import { NoSeriesError } from '../../readers/messages.js';
import { knownIdentity } from '../../readers/populations.js';
import { bestOfEach } from '../../readers/selection/findings.js';
import { search } from '../../readers/selection/search.js';
import { isUnSurface } from '../../readers/selection/un-last.js';
import { dataFiles } from './data-files.js';
import { areReadFrom, papersAmong } from './papers.js';

const OPTIONS = { shape: 'RR', needs: 'rates' } as const;

/** Building every country takes seconds, and each fit asks again. */
const lately = new Memo(2);

/** Unions, regions and Eurostat's second definitions of a country would count the same women twice. */
function isCountedTwice(surface: Surface): boolean {
  const { population, source } = surface;
  return (
    (source.credit === 'Eurostat.' || isUnSurface(surface)) &&
    (!knownIdentity(population) || ['FX', 'DE_TOT'].includes(population))
  );
}

const versionOf = ({ folder, name, version }: Input): string => `${folder}/${name} ${version}`;

/**
 * The best series of real rates by age of every population in the data folder. For `data` that are
 * all from the papers' files, it is those of these files, so that new downloads change no result.
 */
export async function loadReference(data: readonly Surface[] = []): Promise<readonly Surface[]> {
  try {
    const files = await dataFiles(OPTIONS);
    const papers = await papersAmong(files.inputs);
    const inputs = (await areReadFrom(data, papers)) ? papers : files.inputs;
    return await lately.get([inputs.map(versionOf).join('\n')], async () =>
      bestOfEach((await search({ ...files, inputs }, OPTIONS)).surfaces).filter(
        (each) => !each.source.simulated && !each.source.tfrOnly && !isCountedTwice(each),
      ),
    );
  } catch (error) {
    if (error instanceof NoSeriesError) return [];
    throw error;
  }
}
