import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { Resvg } from '@resvg/resvg-js';
import * as lab from 'lexis-lab';
import { compile } from 'vega-lite';
import { textWidth, wrap } from '#lib/charts/text.js';
import { COLOURS, SERIES_COLOURS } from '#lib/charts/theme.js';
import { forecastOf, madeUpPosterior, surfaceWith } from './support.js';

const { resolve } = createRequire(import.meta.url);
const font = {
  loadSystemFonts: false,
  defaultFontFamily: 'Arimo',
  fontFiles: ['400Regular', '700Bold'].map((face) =>
    resolve(`@expo-google-fonts/arimo/${face}/Arimo_${face}.ttf`),
  ),
};

const name = 'The United Kingdom of Great Britain and Northern Ireland, WITHOUT WALES';
const surface = surfaceWith(
  { name, source: { name: 'test', simulated: true } },
  { firstYear: 1965, firstAge: 15, lastAge: 44 },
);
const { forecast } = await forecastOf(surface);
const posterior = madeUpPosterior();
const rows = ['freeze', 'a model with rather a long name'].flatMap((model, m) =>
  ['Sweden', 'England and Wales'].flatMap((country, c) =>
    [1, 2, 3, 4, 5].map((horizon) => {
      const error = 0.001 * horizon * (1 + m + c / 2);
      return { model, country, horizon, error, low: 0.8 * error, high: 1.2 * error };
    }),
  ),
);
const last = rows.filter(({ horizon }) => horizon === 5);
const bars = { lower: 'low', upper: 'high', series: 'model', surface };

const gallery = {
  fan: lab.fanChart(forecast.tfr(), {
    heldOut: surface,
    yRules: [{ at: 2.1, label: 'Replacement' }],
  }),
  fans: lab.fanChart({ one: forecast.completedFertility(), two: forecast.completedFertility() }),
  series: lab.seriesChart(surface.meanAge()),
  schedules: lab.scheduleChart(forecast, { cohorts: [1960, 1975], panels: true }),
  lexis: lab.lexisChart(forecast, { since: 1990 }),
  diagram: lab.lexisDiagram({
    years: [2000, 2003],
    ages: [20, 22],
    regions: [{ label: 'VH', shape: 'VH', cells: [{ year: 2001, age: 21 }] }],
    surface,
  }),
  lines: lab.lineChart(rows, { x: 'horizon', y: 'error', facet: 'country', yLog: true, ...bars }),
  dots: lab.scatterChart(last, { x: 'error', y: 'country', ...bars }),
  bars: lab.barChart(last, { x: 'country', y: 'error', ...bars }),
  boxes: lab.boxChart(rows, { x: 'error', y: 'model', surface }),
  heat: lab.heatChart(last, { x: 'country', y: 'model', value: 'error', text: true, surface }),
  grid: lab.smallMultiples([
    lab.correlogramChart([0.8, 0.4, -0.1], { observations: 40, title: 'Autocorrelation' }),
    lab.histogramChart(forecast.rateDraws(2005, 30), { title: 'Draws', surface }),
  ]),
  trace: lab.traceChart(posterior, undefined, { surface }),
  rank: lab.rankChart(posterior, 'a', { surface }),
  predictive: lab.predictiveChart(
    [1, 2],
    [
      [1, 3],
      [2, 2],
    ],
    { surface },
  ),
};

for (const [kind, chart] of Object.entries(gallery)) {
  test(`${kind}: says "simulated", is sound Vega-Lite, and is drawn with nothing clipped`, async (t) => {
    const complaints = ['warn', 'error'].map((level) => t.mock.method(console, level));
    assert.match(chart.title, /\(simulated\)/);
    assert.ok(chart.alt.includes(chart.title));
    assert.doesNotMatch(chart.alt, /undefined|NaN|Infinity/);
    compile(chart.toSpec());
    const svg = await chart.toSvg();
    assert.deepEqual(
      complaints.flatMap((spy) => spy.mock.calls.map((call) => call.arguments)),
      [],
    );
    assert.match(svg, /\(simulated\)<\/t/);
    assert.doesNotMatch(svg, /NaN|undefined|…/);

    // Without its background, a picture's box is that of its ink.
    const picture = new Resvg(svg.replace(/<rect [^>]*fill="white"\/>/, ''), { font });
    const ink = picture.getBBox();
    assert.ok(ink.x > 0 && ink.x + ink.width < picture.width, 'clipped at a side');
    assert.ok(ink.y > 0 && ink.y + ink.height < picture.height, 'clipped above or below');
    assert.ok(picture.width <= 740, `${picture.width} pixels wide`);
  });
}

test('text is measured as wide as the font draws it, or a little wider', () => {
  const samples = [
    'Total fertility rate (children per woman)',
    'WWW 1,234.50%',
    'Ševčíková, Myrskylä',
    'Location ξ, scale ω',
    'Россия',
  ];
  for (const text of samples) {
    for (const weight of ['normal', 'bold']) {
      const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="900" height="60"><text y="40" font-size="20" font-weight="${weight}">${text}</text></svg>`;
      const ratio =
        textWidth(text, 20, weight === 'bold') / new Resvg(svg, { font }).getBBox().width;
      assert.ok(ratio > 0.99 && ratio < 1.25, `${text}, ${weight}: ${ratio}`);
    }
  }
});

test('wrapping keeps every word and the width', () => {
  const lines = wrap(name, 200, 12);
  assert.equal(lines.join(' '), name);
  assert.ok(lines.length > 1 && lines.every((line) => textWidth(line, 12) <= 200));
});

test("a panel's long heading is broken into lines, whatever its letters", async () => {
  const data = ['Say "datum.label" \\ or datum.value here', 'Italy'].map((who) => ({
    x: 1,
    y: 1,
    who,
  }));
  const svg = await lab.scatterChart(data, { x: 'x', y: 'y', facet: 'who', width: 120 }).toSvg();
  assert.match(
    svg,
    /<tspan>Say "datum\.label" \\ or<\/tspan><tspan [^>]*>datum\.value here<.*>Italy</,
  );
});

test('series beyond the colours differ by their dashes', async () => {
  const many = lab.range(1, 8).flatMap((i) => [0, 1].map((x) => ({ x, y: i, model: `m${i}` })));
  const svg = await lab.lineChart(many, { x: 'x', y: 'y', series: 'model' }).toSvg();
  const lines = [...svg.matchAll(/class="mark-line[^>]*><path d="[^"]*"([^>]*)>/g)].map(
    ([, style]) => style,
  );
  assert.equal(new Set(lines).size, 8);
  assert.ok(lines[0].includes(COLOURS[SERIES_COLOURS[0]]));
});

test('awkward names stay text in every part of a chart', async () => {
  for (const text of [
    '<script>alert(1)</script>',
    '"\\\' + datum.x',
    '__proto__',
    'a.b[0]',
    '$& $1',
    'a\u0000b',
  ]) {
    const data = [1, 2].map((x) => ({ x, [text]: x, who: text }));
    const options = {
      x: 'x',
      y: text,
      series: 'who',
      facet: 'who',
      title: text,
      legendTitle: text,
    };
    const chart = lab.lineChart(data, options);
    compile(chart.toSpec());
    const svg = await chart.toSvg();
    assert.doesNotMatch(svg, /<script/);
    assert.deepEqual(
      chart.toSpec().data.values.map(({ y, series }) => [y, series]),
      [
        [1, text],
        [2, text],
      ],
    );
    assert.ok(new Resvg(svg, { font }).width > 0, 'the SVG is well formed');
  }
});
