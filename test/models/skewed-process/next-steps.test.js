import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  fitFromBytes,
  fitToBytes,
  mean,
  Random,
  range,
  sd,
  skewedProcess,
  skewNormalDensity,
  skewNormalMoments,
} from 'lexis-lab';
import { clusterWeights } from '#lib/models/skewed-process/clusters/own-cluster.js';
import { centredCurve } from '#lib/models/skewed-process/curves.js';
import { paceAt, withoutGaps } from '#lib/models/skewed-process/learnt/tempo.js';
import { assertClose, inputError } from '../../support/assert.js';
import { madeUpSurface } from '../../support/surfaces.js';
import { brief, quiet } from './support.js';

const run = { ...quiet, chains: 1, warmup: 50, draws: 150 };

/** A population from 1985 whose curve has these mean ages and TFRs. */
function population(code, meanAgeIn, tfrIn = () => 1.65) {
  const rate = (year, age) =>
    tfrIn(year) * skewNormalDensity(age, centredCurve(meanAgeIn(year), 1.6, 0));
  return madeUpSurface({ population: code, firstYear: 1985, rate });
}

/** Postponement comes in waves, and lowers ln TFR by `effect` times its pace. */
function postponing(effect) {
  const random = new Random(1);
  const noise = range(1985, 2009).map(() => 0.005 * random.normal());
  const meanAge = (year) => 27 + 0.15 * (year - 1985) + 0.4 * Math.sin(year / 2);
  const pace = (year) => (meanAge(year) - meanAge(year - 3)) / 3;
  return population(
    'WAVES',
    meanAge,
    (year) => 1.65 * Math.exp(noise[year - 1985] - effect * pace(Math.max(year, 1988))),
  );
}

test('the pace is a yearly mean over three years, with gaps bridged', () => {
  const filled = withoutGaps(Float64Array.of(1, NaN, NaN, 7, 8, NaN));
  assert.deepEqual(filled, [1, 3, 5, 7, 8, 8]);
  assert.deepEqual(
    [0, 3, 5].map((t) => paceAt(filled, t)),
    [2, 2, 1],
  );
});

test('the tempo effect is recovered, whether or not there is one', async () => {
  for (const effect of [0, 0.7]) {
    const surface = postponing(effect);
    const { posterior } = await skewedProcess({ tempo: true, tempoSd: 1 }).fit(surface, run);
    const found = posterior.summary('tempo_effect');
    assert.ok(found.sd < 0.1);
    assertClose(found.mean, effect, 3 * found.sd);
    assertClose(posterior.summary('tfr[2000]').mean, surface.tfr().at(2000), 0.02);
  }
});

test('in a forecast, ln TFR falls by β for each unit of pace', async () => {
  const fit = await skewedProcess({ tempo: true }).fit(postponing(0.7), run);
  const paths = fit.paths({ horizon: 5, draws: 1000 });
  const meanAge = (curve) => skewNormalMoments(curve).mean;
  const paces = paths.map((path) => (meanAge(path.at(-1)) - meanAge(path.at(-4))) / 3);
  const [centre, spread] = [mean(paces), sd(paces)];
  const logTfrs = paths.map((path) => Math.log(path.at(-1).tfr));
  const level = mean(logTfrs);
  const terms = logTfrs.map((value, i) => ((value - level) * (paces[i] - centre)) / spread ** 2);
  assertClose(
    mean(terms),
    -fit.posterior.summary('tempo_effect').mean,
    (4 * sd(terms)) / Math.sqrt(1000),
  );
});

test("a population's weight is its mean share of the first one's cluster", () => {
  assertClose(
    clusterWeights([
      [0, 0, 1],
      [2, 1, 1],
    ]),
    [0.75, 0.25, 0],
    1e-12,
  );
});

const rising = (code, start) => population(code, (year) => start + 0.15 * (year - 1985));
const falling = (code, start) => population(code, (year) => start - 0.1 * (year - 1985));
const reference = range(1, 4).flatMap((i) => [
  rising(`UP${i}`, 27 + i / 10),
  falling(`DOWN${i}`, 25 + i / 10),
]);

test('the cluster is the mean of its like, and the forecast adds the departure from it', async () => {
  const own = rising('OWN', 27.75);
  const fit = await skewedProcess({ clusters: true }).fit(own, {
    ...run,
    reference: [own, ...reference],
  });
  assert.match(fit.notes.join(), /among the 9 populations/);
  const level = (process) => fit.posterior.summary(`last_level[${process}]`).mean;
  assertClose([level('mean_age'), level('mean_age_departure')], [27.35 + 3.6, 0.4], 0.05);
  const next = fit
    .forecast({ horizon: 1, draws: 300, checkIntervals: false })
    .meanAge()
    .at(2010).mean;
  assertClose(next, own.meanAge().at(2009) + 0.15, 0.05);
});

test('other populations are cut at the jump-off, and a saved fit forecasts alike', async () => {
  const model = skewedProcess({ clusters: true, tempo: true });
  const own = rising('OWN', 27).until(2000);
  const draws = (fit) => fit.forecast({ horizon: 3, draws: 10, onWarning() {} }).draws;
  const whole = await model.fit(own, { ...brief, reference });
  const cut = await model.fit(own, {
    ...brief,
    reference: reference.map((each) => each.until(2000)),
  });
  assert.deepEqual(draws(whole), draws(cut));
  assert.deepEqual(draws(await fitFromBytes(await fitToBytes(whole))), draws(cut));
});

test('clusters need two other populations with all the years', async () => {
  const short = [reference[0], reference[1].until(2005)];
  await assert.rejects(
    skewedProcess({ clusters: true }).fit(rising('OWN', 27), { ...brief, reference: short }),
    inputError(/2 other populations with all of 1985–2009, but has 1/),
  );
});
