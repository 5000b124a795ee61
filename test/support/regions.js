import { Surface } from '#lib/demography/surface.js';
import { Random } from '#lib/numerics/random.js';
import { splitGroups } from '#lib/demography/split-ages.js';
import { range, sum } from '#lib/numerics/vectors.js';

/** A surface's rates, redrawn as Poisson births of a share of its women. It keeps the old as `truth`. */
export function thinned(surface, share, population, random) {
  const exposure = surface.exposure.map((women) => share * women);
  const births = exposure.map((women, cell) => random.poisson(women * surface.rates[cell]));
  const { source } = surface;
  const data = { ...surface.toData(), rates: undefined, births, exposure };
  const counted = new Surface({ ...data, population, name: population });
  return Object.assign(source.split ? inGroups(counted) : counted, { truth: surface });
}

/** A surface without its counts. */
export function ratesAlone(surface) {
  return new Surface({ ...surface.toData(), births: undefined, exposure: undefined });
}

/** A surface as it is read from counts by five-year group. */
export function inGroups(surface) {
  const { years, ages, source } = surface;
  const groups = ages
    .filter((age, i) => i === 0 || age % 5 === 0)
    .map((from) => ({ from, to: Math.min(ages.at(-1), from - (from % 5) + 4) }));
  const split = (grid, areWomen) =>
    years.flatMap((year) => {
      const totals = groups.map(({ from, to }) => {
        const total = sum(range(from, to).map((age) => grid[surface.index(year, age)]));
        return { from, to, total };
      });
      return [...splitGroups(totals, areWomen).values()];
    });
  return new Surface({
    ...surface.toData(),
    rates: undefined,
    births: split(surface.births, false),
    exposure: split(surface.exposure, true),
    source: { ...source, split: true },
  });
}

/**
 * Made-up areas of a country, with `fewest` to `most` women at each age. An area has its own level
 * and timing, which wander, and its women come and go. Each has `truth`, its rates without noise.
 */
export function simulatedAreas(country, count, { fewest = 30, most = 3000, seed = 1 } = {}) {
  const { years, ages, firstYear, firstAge, lastAge } = country;
  return range(1, count).map((number) => {
    const random = new Random(seed, number);
    const size = fewest * (most / fewest) ** random.uniform();
    let [level, timing, growth] = [0.12, 0.25, 0.004].map((sd) => sd * random.normal());
    let scale = size / (country.exposure?.[country.index(firstYear, 30)] ?? 1);
    const [truth, exposure] = [[], []];
    for (const year of years) {
      level += 0.012 * random.normal();
      timing += 0.02 * random.normal();
      scale *= Math.exp(growth + 0.005 * random.normal());
      for (const age of ages) {
        const ratio = Math.exp(level + timing * Math.tanh((age - 29) / 8));
        truth.push(country.rate(year, age) * ratio);
        exposure.push(Math.round(scale * (country.exposure?.[country.index(year, age)] ?? 1)));
      }
    }
    const births = truth.map((rate, cell) => random.poisson(rate * exposure[cell]));
    const grid = { population: `Area ${number}`, firstYear, firstAge, lastAge };
    const source = { name: 'simulated areas', simulated: true };
    const area = new Surface({ ...grid, births, exposure, source });
    return Object.assign(area, { truth: new Surface({ ...grid, rates: truth, source }) });
  });
}

/** Some regions as a user's CSV file: their counts, or their rates if they have none. */
export function regionsCsv(regions) {
  const rows = regions.flatMap((region) =>
    region.years.flatMap((year) =>
      region.ages.map((age) => {
        const grids = region.births ? [region.births, region.exposure] : [region.rates];
        const values = grids.map((grid) => grid[region.index(year, age)]);
        return [region.name, year, age, ...values.map((value) => (value >= 0 ? value : ''))];
      }),
    ),
  );
  return `region,year,age,${regions[0].births ? 'births,women' : 'rate'}\n${rows.join('\n')}\n`;
}
