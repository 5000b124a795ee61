import { Forecast } from '#lib/demography/forecast.js';
import { range } from '#lib/numerics/vectors.js';

/** A forecast whose draws are the last schedule times each of `factors`, in every year. */
export function scaledForecast(observed, horizon, factors, parts = {}) {
  const last = observed.schedule(observed.lastYear);
  const draws = factors.flatMap((factor) =>
    range(1, horizon).flatMap(() => last.map((rate) => rate * factor)),
  );
  return new Forecast({
    model: 'scaled',
    observed,
    horizon,
    draws: Float64Array.from(draws),
    ...parts,
  });
}
