import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fanChart } from '#lib/charts/fan.js';
import { forecastBirths, Women } from '#lib/demography/births/index.js';
import { Surface } from '#lib/demography/surface.js';
import { range } from '#lib/numerics/vectors.js';
import { birthsSupplement } from '#lib/reports/births/supplement.js';
import { marksOf } from '../charts/support.js';
import { scaledForecast } from '../support/forecasts.js';

/** Thirty ages of 10,000 women, with 500 births each until 2009 and 450 later. */
const surface = new Surface({
  ...{ population: 'TEST', firstYear: 1990, firstAge: 15, lastAge: 44 },
  births: range(1990, 2012).flatMap((year) => Array(30).fill(year > 2009 ? 450 : 500)),
  exposure: Array(23 * 30).fill(1e4),
});
const women = new Women({ years: [2010, 2030], firstAge: 0, counts: Array(2 * 70).fill(11_000) });
const births = forecastBirths(scaledForecast(surface.until(2009), 20, [0.7, 0.8, 0.9]), { women });

test('the findings give the births, the causes of their change and the held-out error', () => {
  assert.deepEqual(birthsSupplement(births, surface).findings, [
    'There were 15,000 births in 2009. They are forecast at 13,200 (80% interval 11,900 to 14,500) in 2019 and 13,200 (80% interval 11,900 to 14,500) in 2029.',
    'From 2009 to 2019, yearly births fall by 1,800. The change in the number of women adds 1,350, that in their ages adds 0, and that in their fertility takes away 3,150.',
    'Over 3 held-out years, the forecast of births was out by 300 a year on average, and its 80% interval held the outcome in 3.',
  ]);
});

test('the section has the fan, the intervals and the parts of the change', () => {
  const { tables, blocks } = birthsSupplement(births, surface);
  assert.equal(tables['births.csv'].measure, 'births');
  const [, fan, intervals, , , parts] = blocks();
  assert.deepEqual(
    marksOf(fan, 'point').map(({ y }) => y),
    [13500, 13500, 13500],
  );
  assert.equal(intervals.rows.at(-1).Forecast, '13200');
  assert.deepEqual(
    parts.rows.map((row) => row['2009 to 2029']),
    [1350, 0, -3150, -1800],
  );
});

test('an axis of births has commas between its thousands, and one of years has none', async () => {
  const svg = await fanChart(births.byYear()).toSvg();
  assert.match(svg, />14,000</);
  assert.match(svg, />2010</);
});

test('a fan of births takes births of the same ages from a held-out surface', () => {
  const heldOutOf = (span) =>
    marksOf(fanChart(births.byYear(span), { heldOut: surface }), 'point')[0].y;
  assert.deepEqual(
    [{}, { fromAge: 25, toAge: 29 }, { fromAge: 44 }].map(heldOutOf),
    [13500, 2250, 450],
  );
});
