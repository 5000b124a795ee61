import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  load,
  mean,
  Random,
  range,
  sd,
  skewedProcess,
  SkewedProcessGibbs,
  skewNormalDensity,
  sum,
  syntheticMothers,
} from 'lexis-lab';
import { FixedPriorDensity } from '#lib/models/skewed-process/fixed/density.js';
import { logCdfWithSlope } from '#lib/models/skewed-process/fixed/log-cdf.js';
import { findModes } from '#lib/models/skewed-process/fixed/modes.js';
import { SmoothProcess } from '#lib/models/skewed-process/fixed/smooth-process.js';
import { schema } from '#lib/models/skewed-process/settings.js';
import { logNormalCdf, normalDensity } from '#lib/numerics/special.js';
import { assertClose, inputError } from '../../support/assert.js';
import { readFixture } from '../../support/fixtures.js';
import { needsData } from '../../support/real-data.js';
import { assertSamePosterior, brief, quiet, skewedSurface } from './support.js';

const curveIn = (year) => ({ location: 26 + 0.3 * (year - 2000), scale: 7, skewness: 1.5 });
const fiveYears = skewedSurface(curveIn, { firstYear: 2000, lastYear: 2004 });
const paper = (options) => skewedProcess({ preset: 'paper', ...options });
const italy = async () => (await load('ITA', { file: 'asfrRR.txt' })).since(1991).until(2014);

test('the table of ln Φ matches the function, inside its range and beyond', () => {
  const out = new Float64Array(2);
  for (const z of [...range(-3000, 3000).map((step) => step / 301), -8, 8, 8 - 1e-15]) {
    logCdfWithSlope(z, out);
    assertClose(out[0], logNormalCdf(z), 1e-10);
    assertClose(out[1], normalDensity(z) / Math.exp(logNormalCdf(z)), 1e-7);
  }
});

test('the gradient and the curvature match finite differences', () => {
  const density = new FixedPriorDensity(syntheticMothers(fiveYears), schema.defaults);
  const at = (position) => {
    const gradient = new Float64Array(15);
    return { height: density.logDensity(position, gradient), gradient };
  };
  const property = fc.property(fc.nat(), (seed) => {
    const position = new Random(seed).normals(15).map((z, i) => [29, 0, 3.4][(i / 5) | 0] + z);
    const { gradient } = at(position);
    const curvature = density.curvature(position);
    for (const i of position.keys()) {
      const [low, high] = [-1e-5, 1e-5].map((step) => at(position.with(i, position[i] + step)));
      assertClose((high.height - low.height) / 2e-5, gradient[i], 1e-3);
      for (const j of position.keys()) {
        assertClose((low.gradient[j] - high.gradient[j]) / 2e-5, curvature.get(i, j), 1e-2);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

/** One year's posterior under independent priors, summed over a grid straight from 5.2 and 5.7. */
function byQuadrature(ages, counts, { skewnessMean }) {
  const points = [];
  for (let location = 25; location < 35; location += 0.25) {
    for (let skewness = -2; skewness < 3; skewness += 0.1) {
      for (let scale_squared = 10; scale_squared < 90; scale_squared += 2) {
        const curve = { location, skewness, scale: Math.sqrt(scale_squared) };
        let weight = Math.exp(-((location - 30) ** 2 + (skewness - skewnessMean) ** 2) / 2);
        weight *= scale_squared ** -11 * Math.exp(-300 / scale_squared);
        ages.forEach(
          (age, i) => counts[i] && (weight *= skewNormalDensity(age, curve) ** counts[i]),
        );
        points.push({ location, skewness, scale_squared, weight });
      }
    }
  }
  const total = sum(points.map((point) => point.weight));
  return (name) => {
    const moment = (power) => sum(points.map((p) => p.weight * p[name] ** power)) / total;
    return { mean: moment(1), sd: Math.sqrt(moment(2) - moment(1) ** 2) };
  };
}

test('with independent years, both samplers match quadrature', async (t) => {
  const priors = { locationYears: 0.1, skewnessYears: 0.1, skewnessMean: 0.7 };
  const { ages, counts } = syntheticMothers(fiveYears, { mothers: 16 });
  const exact = byQuadrature(ages, counts[4], priors);
  for (const [name, sampler, draws] of [
    ['NUTS', {}, 2000],
    ['Gibbs, one entry at a time', { sampler: 'gibbs' }, 12_000],
    ['Gibbs, in blocks by minimax tilting', { sampler: 'gibbs', blockSize: 6 }, 2000],
  ]) {
    await t.test(name, async () => {
      const model = paper({ mothers: 16, ...priors, ...sampler });
      const { posterior } = await model.fit(fiveYears, { ...quiet, chains: 1, warmup: 200, draws });
      for (const quantity of ['location', 'skewness', 'scale_squared']) {
        assertSamePosterior(posterior.summary(`${quantity}[2004]`), exact(quantity));
      }
    });
  }
});

test("under the paper's kernel, the Gibbs sampler agrees with NUTS", async () => {
  const run = { ...quiet, chains: 1, warmup: 300 };
  const nuts = await paper({ mothers: 40 }).fit(fiveYears, { ...run, draws: 3000 });
  const gibbs = await paper({ mothers: 40, sampler: 'gibbs' }).fit(fiveYears, {
    ...run,
    draws: 15_000,
  });
  for (const summary of gibbs.posterior.summaries()) {
    assertSamePosterior(summary, nuts.posterior.summary(summary.variable));
  }
});

test("Italy's posterior is Stan's", needsData('asfrRR.txt'), async () => {
  // The fixture is the output of bench/peers/skewed-process.R, which numbers the years from 1.
  const { parameters } = readFixture(import.meta.url, 'stan-italy.json');
  const fit = await paper().fit(await italy(), { ...quiet, draws: 700 });
  assert.deepEqual(fit.warnings, []);
  assert.equal(fit.posterior.names.length, parameters.length);
  for (const { variable, mcse_mean: mcseMean, ...moments } of parameters) {
    const name = variable.replace(/\d+/, (index) => 1990 + Number(index));
    assertSamePosterior(fit.posterior.summary(name), { ...moments, mcseMean }, 5);
  }
});

test('with many mothers, the chains leave the false peak at no skew', async () => {
  const curve = { location: 34, scale: 6, skewness: -1.2 };
  const surface = skewedSurface(() => curve, { firstYear: 2000, lastYear: 2004 });
  const modes = findModes(syntheticMothers(surface, { mothers: 20_000 }), schema.defaults);
  assert.ok(modes.some((mode) => Math.abs(mode.position[7]) < 0.2));
  const fit = await paper({ mothers: 20_000 }).fit(surface, { ...brief, draws: 100 });
  const { mean: found, sd: spread } = fit.posterior.summary('skewness[2002]');
  assertClose(found, curve.skewness, 3 * spread);
  assert.match(fit.notes.join(), /peaks/);
});

test('the next year is drawn from the conditional normal', () => {
  const process = new SmoothProcess(2, 30, 2, 3);
  const random = new Random(1);
  const paths = range(1, 10_000).map(() => process.continuing([33], random));
  const next = paths.map((path) => path[1]);
  const correlation = Math.exp(-1 / 9);
  const spread = 2 * Math.sqrt(1 - correlation ** 2);
  assertClose(paths[0][0], 33, 1e-12);
  assertClose(mean(next), 30 + 3 * correlation, (4 * spread) / 100);
  assertClose(sd(next), spread, (3 * spread) / 100);
});

test("forecasts freeze the TFR and return to the priors' curve", async () => {
  const fit = await paper().fit(fiveYears, brief);
  const { q025, q975 } = fit.forecast({ horizon: 3, draws: 50 }).tfr().at(2007);
  const frozen = fiveYears.tfr().at(2004);
  assertClose([q025, q975], [frozen, frozen], 1e-12);
  const distant = fit.paths({ horizon: 20, draws: 1600 }).map((path) => path.at(-1));
  assert.equal(distant[0].year, 2024);
  assertClose(mean(distant.map((year) => year.location)), 30, 4 / 40);
  assertClose(mean(distant.map((year) => year.scale ** 2)), 300 / 9, (4 * 11.8) / 40);
});

test('mothers are rounded from the shares, drawn from them, or as many as the births', () => {
  const shares = fiveYears.schedule(2000).map((rate) => rate / fiveYears.tfr().at(2000));
  assertClose(
    syntheticMothers(fiveYears).counts[0],
    shares.map((share) => 500 * share),
    0.5,
  );
  const [drawn] = syntheticMothers(fiveYears, { mothers: 40_000, counts: 'drawn' }).counts;
  assert.equal(sum(drawn), 40_000);
  shares.forEach((p, i) => assertClose(drawn[i], 40_000 * p, 1 + 4 * Math.sqrt(40_000 * p)));
  const counted = skewedSurface(curveIn, { firstYear: 2000, lastYear: 2000, women: 1e4 });
  assertClose(sum(syntheticMothers(counted, { mothers: 'all' }).counts[0]), sum(counted.births), 1);
});

test('what fixed priors cannot take is refused', async () => {
  const refuses = (options, surface, pattern) =>
    assert.rejects(paper(options).fit(surface, brief), inputError(pattern));
  const withGap = skewedSurface((year) => ({ ...curveIn(2000), scale: year === 2006 ? NaN : 6 }));
  await refuses({}, withGap, /lacks 2006 age 12/);
  await refuses({}, skewedSurface(curveIn, { tfr: 0 }), /has none in 2009/);
  await refuses({}, skewedSurface(curveIn, { firstYear: 1800 }), /takes 200 years/);
  await refuses({ mothers: 'all' }, fiveYears, /needs each year's births/);
  await refuses({ mothers: 1e6, sampler: 'gibbs' }, fiveYears, /or \{ sampler: 'nuts' \}/);
  await refuses({ blockSize: 50 }, fiveYears, /no effect without \{ sampler: 'gibbs' \}/);
  assert.throws(
    () => new SkewedProcessGibbs(syntheticMothers(fiveYears), new Random(1), { blockSize: 0 }),
    inputError(/blockSize/),
  );
});
