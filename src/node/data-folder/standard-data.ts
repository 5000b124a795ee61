import { InputError } from '../../core/errors.js';
import type { StandardData } from '../../demography/host-data.js';
import { Surface } from '../../demography/surface.js';
import type { LoadOptions } from '../../readers/options.js';
import { bestOfEach } from '../../readers/selection/findings.js';
import { findSeries, loadAll } from './load.js';
import { POOLED_RATES } from './papers.js';

function nothingIfRefused(error: unknown): Surface[] {
  if (error instanceof InputError) return [];
  throw error;
}

/** Those populations of a source, or of the data folder, that have births and exposure. */
export function countsIfAny(source?: string, options: LoadOptions = {}): Promise<Surface[]> {
  return loadAll(source, { ...options, needs: 'counts' }).catch(nothingIfRefused);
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

/** The papers' rates and counts from the data folder, or else whatever populations the folder has. */
export async function loadStandardData(): Promise<StandardData> {
  const pooled = await loadAll(undefined, { file: POOLED_RATES }).catch(nothingIfRefused);
  const rates = pooled.length > 0 ? pooled : await loadAll();
  const counts = await findSeries(undefined, { needs: 'counts' }, { papersFirst: true }).then(
    bestOfEach,
    nothingIfRefused,
  );
  const data = rates.map((surface) =>
    withExposure(
      surface,
      counts.find((each) => each.population === surface.population),
    ),
  );
  return { data, counts };
}
