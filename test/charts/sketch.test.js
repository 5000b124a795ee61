import assert from 'node:assert/strict';
import { test } from 'node:test';
import { barChart, fanChart, lexisChart, lineChart, smallMultiples } from 'lexis-lab';
import { sketchOf } from '#lib/charts/sketch.js';
import { forecastOf, surfaceWith } from './support.js';

const surface = surfaceWith({ name: 'A <b>&</b> "C"' });
const { forecast } = await forecastOf(surface);

const textsOf = (svg) =>
  [...svg.matchAll(/>([^<]+)<\/(?:text|tspan)>/g)]
    .map(([, text]) => text.replaceAll('&quot;', '"'))
    .sort();

/** The corners of each path of this colour that is a line. */
const linesOf = (svg, colour) =>
  [...svg.matchAll(/<path [^>]*>/g)]
    .filter(([path]) => path.includes(`stroke="${colour}"`))
    .map(([path]) => / d="([^"]*)"/.exec(path)[1])
    .filter((d) => /^[ML\d., ]{60,}$/.test(d))
    .map((d) => d.match(/[\d.]+/g).map(Number));

const schedule = (year) => fanChart(forecast.schedule(year), { heldOut: surface });
const charts = {
  'a fan': fanChart(forecast.tfr()),
  'a fan with outcomes': fanChart(forecast.meanAge(), { heldOut: surface }),
  panels: smallMultiples({ 2000: schedule(2000), 2005: schedule(2005), 2009: schedule(2009) }),
};

for (const [name, chart] of Object.entries(charts)) {
  test(`the sketch of ${name} has the words and the lines that Vega draws`, async () => {
    const [ours, vegas] = [sketchOf(chart), await chart.toSvg()];
    assert.deepEqual(textsOf(ours), textsOf(vegas));
    const [drawn, expected] = [ours, vegas].map((svg) => linesOf(svg, '#0072b2').flat());
    assert.ok(drawn.length > 20 && drawn.length === expected.length);
    assert.ok(drawn.every((pixels, i) => Math.abs(pixels - expected[i]) < 0.1));
    assert.doesNotMatch(ours, /<b>|NaN|undefined/);
  });
}

test('a missing value breaks the line of a sketch', () => {
  const rows = [1, 2, NaN, 4, 5].map((y, x) => ({ x, y }));
  assert.match(sketchOf(lineChart(rows, { x: 'x', y: 'y' })), /d="M[\d. ]+M[\d. ]+" fill="none"/);
});

test('what a sketch cannot show is left to Vega', () => {
  const others = [
    lexisChart(surface),
    barChart([{ x: 'a', y: 1 }], { x: 'x', y: 'y' }),
    charts['a fan'].withOptions({ yLog: true }),
    charts['a fan'].withOptions({ yRules: [2.1] }),
  ];
  for (const chart of others) assert.equal(sketchOf(chart), undefined);
});
