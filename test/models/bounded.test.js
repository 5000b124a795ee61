import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { freeze, loadAll, modelNamed, myrskyla } from 'lexis-lab';
import { bent, credibleLimits } from '#lib/models/framework/credible.js';
import { withinLimits } from '#lib/models/framework/guard.js';
import { dampLevel, levelDamping } from '#lib/models/shared/level-damping.js';
import { Random } from '#lib/numerics/random.js';
import { dot, mean, range, sum } from '#lib/numerics/vectors.js';
import { assertClose } from '../support/assert.js';
import { needsData, realFile } from '../support/real-data.js';
import { bellRate, madeUpSurface } from '../support/surfaces.js';

const quiet = { onWarning() {}, reference: [] };
const observed = madeUpSurface();
const last = observed.schedule(2009);
const guarded = (schedules, parts) =>
  withinLimits({
    ...{ model: 'toy', observed, horizon: 1, point: Float64Array.from(last) },
    draws: Float64Array.from(schedules.flat()),
    ...parts,
  });

test('a value is left alone at first, and then bends smoothly and in order to its bound', () => {
  const at = (value) => bent(value, 2, [1, 12]);
  for (const value of [1.3, 2, 8.9]) assert.equal(at(value), value);
  assertClose((at(9 + 1e-6) - at(9)) / 1e-6, 1, 1e-5);
  const values = range(-200, 200).map((i) => at(i / 2));
  assert.ok(values.every((value, i) => value > (values[i - 1] ?? 1) && value < 12));
  assertClose(at(1e9), 12, 1e-6);
});

test('the guard brings any schedule within the limits, and leaves ordinary ones alone', () => {
  const limits = credibleLimits(observed);
  const rate = fc.oneof(fc.constant(0), fc.double({ min: 0, max: 50, noNaN: true }));
  const spike = fc.tuple(fc.nat(last.length - 1), rate);
  const schedule = fc.oneof(
    fc.array(rate, { minLength: last.length, maxLength: last.length }),
    spike.map(([at, height]) => last.map((_, i) => (i === at ? height : 0))),
  );
  const property = fc.property(schedule, (rates) => {
    const { draws } = guarded([rates]);
    const meanAge = dot(draws, observed.ages) / sum(draws) + 0.5;
    assert.ok(sum(draws) > 0.25 && sum(draws) < 4 && meanAge > 19 && meanAge < 41);
    assert.ok(draws.every((value, i) => value >= 0 && value < limits.ceilings[i]));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });

  const ordinary = [0.6, 1.5].map((factor) => last.map((value) => factor * value));
  const { draws, notes, warnings } = guarded(ordinary);
  assert.deepEqual([[...draws], notes, warnings], [ordinary.flat(), [], []]);
});

test('a few ages have no floor, so their rates may fall to nothing', () => {
  const teenagers = observed.withAges(15, 19);
  const point = Float64Array.from(teenagers.schedule(2009));
  const { draws } = guarded([[0, 0, 0, 0, 0]], { observed: teenagers, point });
  assert.equal(sum(draws), 0);
});

test('an impossible point forecast stays, with a warning, and its draws do not follow it', async () => {
  const rate = (year, age) => bellRate(2000, age) * Math.min(1, 0.4 + 0.15 * (2009 - year));
  const surface = madeUpSurface({ rate, women: 50_000 });
  const [bounded, plain] = await Promise.all(
    [{}, { preset: 'paper' }].map(async (options) =>
      (await myrskyla(options).fit(surface, quiet)).forecast(quiet),
    ),
  );
  assert.deepEqual(bounded.point, plain.point);
  assert.ok(plain.tfr().at(2020).q975 < 0.1 && bounded.tfr().at(2020).q025 > 0.25);
  assert.match(bounded.warnings[0], /in 2011 the point forecast reaches what no population/);
  assert.match(bounded.notes[0], /bent back/);
});

test('quantiles agree with the draws where the guard has bent those', async () => {
  const rate = (year, age) => bellRate(2000, age) * Math.exp(0.7 * Math.sin(year / 3));
  const count = 2000;
  const fit = await freeze().fit(madeUpSurface({ rate }));
  const forecast = fit.forecast({ ...quiet, draws: count });
  assert.match(forecast.notes.at(-1), /bent back/);
  for (const year of [2010, 2020, 2039]) {
    for (const p of [0.025, 0.975]) {
      const limit = forecast.rate(year, 29).quantile(p);
      const share = mean(forecast.rateDraws(year, 29).map((value) => +(value <= limit)));
      assertClose(share, p, 4 * Math.sqrt((p * (1 - p)) / count));
    }
  }
});

test('damping shrinks a change of level after ten years, and no change of pattern', () => {
  const centre = [1, 2, 2];
  const damped = (h) => {
    // Twice the centre, plus a change at right angles to it.
    const values = Float64Array.of(2, 5, 3);
    dampLevel(values, centre, levelDamping(h, 0.5));
    return [...values];
  };
  assert.deepEqual(damped(10), [2, 5, 3]);
  assert.deepEqual(damped(40), [1.5, 4, 2]);
});

const POWERS = { 'lexis-map': 0.5, mixture: 0.5, 'gamma-kriging': 0.25, 'hyndman-ullah': 0.25 };
for (const [name, power] of Object.entries(POWERS)) {
  test(`bounds damp the TFR of ${name} after ten years, and leave its point forecast`, async () => {
    const random = new Random(1);
    const levels = [1];
    while (levels.length < 25) levels.push(levels.at(-1) * Math.exp(0.015 * random.normal()));
    const rate = (year, age) => levels[year - 1985] * bellRate(year, age);
    const surface = madeUpSurface({ rate, firstYear: 1985, firstAge: 15, lastAge: 44, women: 1e5 });
    const [bounded, plain] = await Promise.all(
      [true, false].map(async (value) => {
        const sampling = { ...quiet, chains: 1, draws: 40, warmup: 60 };
        const fit = await modelNamed(name, { bounded: value }).fit(surface, sampling);
        return fit.forecast({ ...quiet, horizon: 40, draws: 300, predictive: false });
      }),
    );
    assert.deepEqual(bounded.point, plain.point);
    const narrowing = (year) => {
      const [ours, theirs] = [bounded, plain].map((each) => each.tfr().at(year));
      return (ours.q75 - ours.q25) / (theirs.q75 - theirs.q25);
    };
    assertClose(narrowing(2019), 1, 0.02);
    // Some of the errors are not of the level.
    assertClose(narrowing(2049), (10 / 40) ** power, 0.1);
  });
}

test(
  'what followed in thirty real years is within the limits',
  needsData('asfrRR.txt'),
  async () => {
    for (const surface of await loadAll(realFile('asfrRR.txt'))) {
      const [tfr, meanAge] = [surface.tfr(), surface.meanAge()];
      for (const origin of tfr.index) {
        const limits = credibleLimits(surface.until(origin));
        const within = (value, [low, high]) => value > low && value < high;
        for (const year of tfr.index.filter((each) => each > origin && each <= origin + 30)) {
          const place = `${surface.population} ${year}, from ${origin}`;
          assert.ok(
            within(tfr.at(year), limits.tfr) && within(meanAge.at(year), limits.meanAge),
            place,
          );
          assert.ok(
            surface.schedule(year).every((rate, i) => rate < limits.ceilings[i]),
            place,
          );
        }
      }
    }
  },
);
