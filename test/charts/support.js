import { freeze, Surface } from 'lexis-lab';
import { Posterior } from '#lib/mcmc/posterior.js';
import { Random } from '#lib/numerics/random.js';
import { madeUpSurface } from '../support/surfaces.js';

/** Made-up data of 1970–2009, with some of their fields replaced. */
export function surfaceWith(fields = {}, options = {}) {
  return new Surface({ ...madeUpSurface({ women: 20_000, ...options }).toData(), ...fields });
}

/** A fit to the data up to 1999, and its forecast. */
export async function forecastOf(surface, horizon = 12) {
  const fit = await freeze().fit(surface.until(1999));
  return { fit, forecast: fit.forecast({ horizon, draws: 100 }) };
}

/** Three chains in which `a` has mixed, and `level[1950]` has one chain apart from the rest. */
export function madeUpPosterior(draws = 150) {
  const chains = [0, 1, 2].map((chain) => {
    const random = new Random(1, chain);
    const value = (_, i) => random.normal() + (i % 2 === 1 && chain === 2 ? 50 : 0);
    const counts = { divergences: 0, saturations: 0, leapfrogs: 0 };
    const times = { warmupSeconds: 1, samplingSeconds: 2 };
    return { draws: Float64Array.from({ length: 2 * draws }, value), ...counts, ...times };
  });
  return new Posterior({ names: ['a', 'level[1950]'], chains });
}

/** The rows that a chart's visible marks of one Vega-Lite type draw. */
export function marksOf(chart, type) {
  const spec = chart.toSpec();
  let plot = spec;
  while (!plot.layer) plot = plot.spec ?? plot.vconcat[0];
  const filters = plot.layer
    .filter(({ mark }) => mark.type === type)
    .map((l) => l.transform[0].filter);
  return spec.data.values.filter(({ layer }) => filters.includes(`datum.layer === ${layer}`));
}
