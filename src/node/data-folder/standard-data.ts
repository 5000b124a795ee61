import { InputError } from '../../core/errors.js';
import type { StandardData } from '../../demography/host-data.js';
import { Surface } from '../../demography/surface.js';
import type { LoadOptions } from '../../readers/options.js';
import { loadAll } from './load.js';

async function loadIfThere(
  source: string | undefined,
  options: LoadOptions,
): Promise<Surface[] | undefined> {
  return loadAll(source, options).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
}

/** Those populations of a source, or of the data folder, that have births and exposure. */
export async function countsIfAny(source?: string, options: LoadOptions = {}): Promise<Surface[]> {
  return (await loadIfThere(source, { ...options, needs: 'counts' })) ?? [];
}

/** Rates with the exposure of another series, from which a model can tell how noisy they are. */
function withExposure(rates: Surface, counts: Surface | undefined): Surface {
  if (rates.exposure || !counts?.exposure || counts.shape !== rates.shape) return rates;
  const known = counts.exposure;
  const exposure = rates.years.flatMap((year) =>
    rates.ages.map((age) => (counts.has(year, age) ? known[counts.index(year, age)] : NaN)),
  );
  const notes = [...(rates.source.notes ?? []), `Exposure is from ${counts.source.name}.`];
  return new Surface({ ...rates.toData(), exposure, source: { ...rates.source, notes } });
}

/** The HFD's pooled rates from the data folder, or else whatever populations the folder has. */
export async function loadStandardData(): Promise<StandardData> {
  const rates = (await loadIfThere(undefined, { file: 'asfrRR.txt' })) ?? (await loadAll());
  const counts = await countsIfAny();
  const data = rates.map((surface) =>
    withExposure(
      surface,
      counts.find((each) => each.population === surface.population),
    ),
  );
  return { data, counts };
}
