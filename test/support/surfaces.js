import { Surface } from '#lib/demography/surface.js';
import { surfaceOfTfr } from '#lib/demography/tfr-only.js';
import { Random } from '#lib/numerics/random.js';

/** A bell-shaped schedule that shifts to later ages, with a TFR that swings slowly. */
export function bellRate(year, age, phase = 0) {
  const centre = 27 + 0.07 * (year - 1970) + phase / 4;
  const tfr = 1.8 + 0.2 * Math.sin((year - 1970) / 8 + phase);
  return (
    (tfr * Math.exp(-0.5 * ((age + 0.5 - centre) / 5.3) ** 2)) / (5.3 * Math.sqrt(2 * Math.PI))
  );
}

/** A surface whose rates are `rate(year, age)`. With `women`, it has Poisson births and exposure. */
export function madeUpSurface({
  population = 'TEST',
  shape = 'RR',
  firstYear = 1970,
  lastYear = 2009,
  firstAge = 12,
  lastAge = 55,
  rate = bellRate,
  women,
  seed = 1,
} = {}) {
  const rates = [];
  for (let year = firstYear; year <= lastYear; year++) {
    for (let age = firstAge; age <= lastAge; age++) rates.push(rate(year, age));
  }
  const grid = { population, shape, firstYear, firstAge, lastAge };
  if (!women) return new Surface({ ...grid, rates });
  const random = new Random(seed);
  const births = rates.map((value) => (Number.isNaN(value) ? NaN : random.poisson(value * women)));
  return new Surface({ ...grid, births, exposure: rates.map(() => women) });
}

/** The TFRs of a made-up surface, as a surface without ages. */
export function madeUpTfrs(options) {
  const surface = madeUpSurface(options);
  const { population, firstYear } = surface;
  return surfaceOfTfr({ population, firstYear, tfr: surface.tfr().values });
}

/** The births and exposure of a surface, as a user's CSV file. */
export function csvOf({ years, ages, births, exposure }) {
  const rows = years.flatMap((year, y) =>
    ages.map((age, a) => [year, age, births[y * ages.length + a], exposure[y * ages.length + a]]),
  );
  return `year,age,births,exposure\n${rows.join('\n')}\n`;
}
