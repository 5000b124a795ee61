import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { load, range, sum, Surface } from 'lexis-lab';
import { byOrder, forecastByOrder } from '#lib/demography/birth-order/index.js';
import { orderSupplement } from '#lib/reports/birth-order/supplement.js';
import { assertClose, inputError } from '../../support/assert.js';
import { needsData, realFile } from '../../support/real-data.js';
import { AGES, QUANTA, scaledForecast, shifting } from './made-up.js';

/** In every draw the orders add up, and no cohort has more births of one order than of the one below. */
function assertCoherent(total) {
  const orders = forecastByOrder(total);
  const parts = range(1, orders.count).map((order) => orders.ofOrder(order));
  assert.ok(
    total.draws.every(
      (rate, i) =>
        parts.every(({ draws }) => draws[i] >= 0) &&
        Math.abs(sum(parts.map(({ draws }) => draws[i])) - rate) < 1e-12,
    ),
  );
  for (const cohort of range(total.years[0] - 45, total.years.at(-1) - 25)) {
    for (let start = 0; start < total.draws.length; start += total.point.length) {
      const births = parts.slice(0, -1).map(({ observed, draws }) =>
        sum(
          AGES.map((age) => {
            if (total.has(cohort + age, age)) return draws[start + total.index(cohort + age, age)];
            return observed.has(cohort + age, age) ? observed.rate(cohort + age, age) : 0;
          }),
        ),
      );
      assert.ok(births[0] < 1, `cohort ${cohort}: ${births}`);
      if (!orders.observed.history.follows(cohort)) continue;
      assert.ok(
        births.every((count, k) => k === 0 || count <= births[k - 1]),
        `cohort ${cohort}: ${births}`,
      );
    }
  }
  const childless = orders.childless();
  assert.ok(childless.marginals.every((each) => each.quantile(0) >= 0 && each.quantile(1) <= 1));
}

test('orders add up and stay in order, at any level of fertility', () => {
  const cases = fc.record({
    pace: fc.double({ min: -0.1, max: 0.15, noNaN: true }),
    count: fc.integer({ min: 2, max: 5 }),
    level: fc.double({ min: 0.2, max: 3, noNaN: true }),
    seed: fc.nat(),
  });
  const holds = (given) =>
    assertCoherent(scaledForecast(shifting(given), { ...given, draws: 2, noise: 0.05 }));
  fc.assert(fc.property(cases, holds), { seed: 1, numRuns: 12 });
});

test("they do across East Germany's years without orders", needsData('hfd-order'), async () => {
  const east = await load(realFile('hfd-order/DEUTEasfrRRbo.txt'));
  for (const level of [0.5, 1, 2])
    assertCoherent(scaledForecast(east, { level, noise: 0.03, draws: 3 }));
});

test('a steady population stays as it is, with intervals that widen', () => {
  const orders = forecastByOrder(scaledForecast(shifting(), { draws: 100 }));
  for (const order of range(1, 5))
    assertClose(orders.tfr(order).at(2040).mean, QUANTA[order - 1], 1e-5);
  assertClose(orders.meanAge(1).at(2040).mean, 27, 1e-4);
  assertClose(orders.childless().at(1990).mean, 1 - QUANTA[0], 1e-5);
  assertClose(orders.progression(3).at(1990).mean, QUANTA[2] / QUANTA[1], 1e-5);
  for (const year of [2011, 2040])
    assertClose(orders.adjustedTfr().at(year).mean, sum(QUANTA), 1e-4);
  assert.ok(orders.tfr(3).at(2030).sd > 3 * orders.tfr(3).at(2011).sd);
  assert.deepEqual(orders.warnings, []);
});

test('more births go mostly to higher orders, and the point forecasts add up', () => {
  const total = scaledForecast(shifting(), { level: 1.6, noise: 0.02 });
  const orders = forecastByOrder(total);
  const tfrs = range(1, 5).map((order) => orders.tfr(order).at(2040).mean);
  assertClose(sum(tfrs), total.tfr().at(2040).mean, 1e-12);
  assert.ok(tfrs[0] / QUANTA[0] < 1.25 && tfrs[3] / QUANTA[3] > 2, String(tfrs));
});

test("one order's forecast has the same draws as the measures, and a seed fixes them", () => {
  const total = scaledForecast(shifting({ pace: 0.1 }), { noise: 0.02 });
  const orders = forecastByOrder(total, { seed: 7 });
  const first = orders.ofOrder(1);
  assertClose(first.tfr().at(2030).q90, orders.tfr(1).at(2030).q90, 1e-12);
  assertClose(1 - first.completedFertility().at(1980).q90, orders.childless().at(1980).q10, 1e-12);
  assert.deepEqual(forecastByOrder(total, { seed: 7 }).tfr(2).at(2030), orders.tfr(2).at(2030));
  assert.notDeepEqual(forecastByOrder(total, { seed: 8 }).tfr(2).at(2030), orders.tfr(2).at(2030));
});

test('orders that end before the totals are carried over the years between', () => {
  const whole = shifting();
  const orders = whole.orders.map((grid) => grid.slice().fill(NaN, whole.index(2006, 12)));
  const carried = forecastByOrder(scaledForecast(new Surface({ ...whole.toData(), orders })));
  assertClose(carried.tfr(2).at(2011).mean, QUANTA[1], 1e-5);
  assertClose(carried.adjustedTfr().at(2011).mean, sum(QUANTA), 1e-4);
  assertClose(carried.childless().at(1980).mean, 1 - QUANTA[0], 1e-5);
  assert.match(carried.notes[0], /that of 2005\. The orders of later years are not in the data/);
});

test('data with more first births than women are warned of', () => {
  const whole = shifting();
  const crowded = new Surface({ ...whole.toData(), rates: whole.rates.map((rate) => 1.3 * rate) });
  assert.match(
    forecastByOrder(scaledForecast(crowded)).warnings[0],
    /more births of one order than women/,
  );
});

test('impossible requests are refused', () => {
  const whole = shifting();
  const plain = new Surface({ ...whole.toData(), orders: undefined });
  assert.throws(() => forecastByOrder(scaledForecast(plain)), inputError(/no births by order/));
  assert.throws(
    () => forecastByOrder(scaledForecast(whole.withAges(20, 49))),
    inputError(/only ages 20–49/),
  );
  assert.throws(() => forecastByOrder(whole), inputError(/Only a Forecast/));
  assert.throws(() => forecastByOrder(scaledForecast(whole), { seed: -1 }), inputError(/seed/));
});

test('the supplement has the measures, the findings and what was held out', () => {
  const whole = shifting({ pace: 0.1 });
  const supplement = orderSupplement(forecastByOrder(scaledForecast(whole.until(2000))), whole);
  assert.deepEqual(
    supplement.period.slice(0, 6).map(({ measure }) => measure),
    ['tfr1', 'tfr2', 'tfr3', 'tfr4', 'tfr5p', 'adjusted_tfr'],
  );
  assert.equal(supplement.tables['childless.csv'].axis, 'cohort');
  assert.match(
    supplement.findings[1],
    /^In 1997–1999 .* averaged 1\.64\. .* would have been 1\.82\.$/,
  );
  assert.match(
    supplement.findings[2],
    /^Of women born in 1956, 15% had no child\. Of women born in 1970/,
  );
  const held = byOrder(whole).meanAge(1).at(2005).toFixed(1);
  const charts = supplement.blocks().filter((block) => block.toSpec);
  assert.match(
    JSON.stringify(charts[1].toSpec()),
    new RegExp(`"x":2005,"y":${held}\\d*,"series":"Held out"`),
  );
});

test('a supplement says when no cohort is followed', () => {
  const short = forecastByOrder(
    scaledForecast(shifting({ firstYear: 2005 }), { horizon: 1, draws: 1 }),
  );
  const supplement = orderSupplement(short);
  assert.match(supplement.findings.at(-1), /childlessness is not known/);
  assert.equal(supplement.blocks().at(-1), supplement.findings.at(-1));
});
