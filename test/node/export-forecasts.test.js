import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { csvParse } from 'd3-dsv';
import { exportForecasts, forecastAll, worldMap } from 'lexis-lab';
import { host } from '#lib/core/host.js';
import { surfaceWith } from '../charts/support.js';
import { scratchFolder } from '../support/cli.js';
import { needsPrograms, openChromium } from '../support/notebooks.js';
import { bellRate, madeUpTfrs } from '../support/surfaces.js';

const HOSTILE = '=1+1</script><img src=x onerror="window.hacked = 1">';

/** A population whose fertility is `times` the usual. */
const scaled = (population, times, fields) =>
  surfaceWith(
    { population, name: population, ...fields },
    { rate: (year, age) => times * bellRate(year, age) },
  );

async function exported(t, surfaces) {
  const folder = scratchFolder(t);
  const set = await forecastAll(surfaces, { model: 'freeze', horizon: 3, draws: 100, threads: 1 });
  await exportForecasts(set, folder);
  return { folder, text: (name) => readFileSync(join(folder, name), 'utf8') };
}

test('populations of different kinds share the tables, and regions get no map', async (t) => {
  const { text } = await exported(t, [
    scaled('North', 1),
    scaled(HOSTILE, 1, { shape: 'VH', source: { name: 'test', split: true } }),
    madeUpTfrs({ population: 'South' }),
  ]);
  const kinds = (name, ...columns) => [
    ...new Set(csvParse(text(name)).map((row) => columns.map((column) => row[column]).join('|'))),
  ];
  assert.deepEqual(kinds('period.csv', 'population', 'data'), [
    'North|',
    `'${HOSTILE}|split`,
    'South|',
  ]);
  assert.deepEqual(kinds('cohort.csv', 'population'), ['North', `'${HOSTILE}`]);
  const rates = csvParse(text('rates.csv'));
  assert.deepEqual([rates[0].cohort, rates.at(-1).cohort], ['', '1957']);
  assert.ok(rates.every(({ draw_mean }) => draw_mean !== ''));
  assert.doesNotMatch(text('report.html'), /World map|<img/);
});

test("regions with countries' two letters get no map", async (t) => {
  const { text } = await exported(
    t,
    ['CA', 'GA', 'NY', 'TX'].map((code) => scaled(code, 1)),
  );
  assert.doesNotMatch(text('report.html'), /World map/);
});

test('a map colours countries by code or name, with dots for small ones', async (t) => {
  const warn = t.mock.method(host, 'onWarning', () => {});
  const tfrs = {
    NER: 6,
    'South Korea': 1,
    FRATNP: 1.7,
    Singapore: 1.1,
    Kosovo: 1.5,
    GUF: 3,
    Atlantis: 9,
    Peru: NaN,
  };
  const rows = Object.entries(tfrs).map(([population, tfr]) => ({ population, tfr }));
  const chart = await worldMap(rows, { value: 'tfr', breaks: [2.1] });
  const { data, layer } = chart.toSpec();
  const coloured = data.values.objects.countries.geometries.map(
    ({ properties }) => properties.value,
  );
  assert.deepEqual(coloured.filter(Boolean).sort(), [1, 1.5, 1.7, 3, 6]);
  const [{ at }] = layer[2].data.values;
  assert.ok(Math.hypot(at[0] - 103.8, at[1] - 1.35) < 0.5, `Singapore is at ${at}`);
  assert.match(warn.mock.calls[0].arguments[0], /not known as countries.*: Atlantis\.$/);
  assert.match(chart.alt, /from 1 in South Korea to 6 in Niger/);
  const shades = data.values.objects.countries.geometries.map(({ properties }) => properties.shade);
  assert.equal(shades.filter((shade) => shade === '2.1 or more').length, 2);
  assert.ok((await chart.toSvg()).includes('>under 2.1<'));

  await assert.rejects(worldMap(rows.slice(-2), { value: 'tfr' }), /nothing to draw/);
  await assert.rejects(worldMap([rows[0], rows[0]], { value: 'tfr' }), /Niger twice/);
  await assert.rejects(worldMap(rows, { value: 'tfr', breaks: [2, 1] }), /ascending/);
  await assert.rejects(worldMap(rows), /column to colour by/);
});

test(
  'in a browser, the table sorts by keyboard and leads to fans, on a phone too',
  needsPrograms('chromium'),
  async (t) => {
    const { folder } = await exported(t, [
      scaled('Niger', 3),
      scaled('Italy', 0.7),
      scaled(HOSTILE, 1),
      scaled('Malta', 0.6),
    ]);
    const address = pathToFileURL(join(folder, 'report.html')).href;
    const browser = await openChromium(t);
    const viewport = { width: 360, height: 1500 };
    const page = await browser.newPage({ viewport });
    const [requests, errors] = [[], []];
    page.on('request', (request) => requests.push(request.url()));
    page.on('pageerror', (error) => errors.push(error));
    page.on('console', (message) => errors.push(message.text()));
    await page.goto(address);
    await page.locator('.lexis-chart.live').waitFor();

    const names = () => page.locator('.sortable tbody th').allTextContents();
    await page.getByRole('button', { name: 'TFR in 2012' }).press('Enter');
    assert.deepEqual(await names(), ['Malta', 'Italy', HOSTILE, 'Niger']);
    await page.keyboard.press('Space');
    assert.deepEqual(await names(), ['Niger', HOSTILE, 'Italy', 'Malta']);
    assert.equal(await page.locator('[aria-sort=descending]').textContent(), 'TFR in 2012');

    const malta = page.locator('.lexis-chart.live .mark-symbol.role-mark path');
    await malta.hover();
    assert.match(await page.locator('#vg-tooltip-element').textContent(), /Malta/);
    await malta.click();
    assert.equal(await page.locator('section:target h2').textContent(), 'Malta');
    assert.deepEqual(await page.evaluate('[window.hacked, document.documentElement.scrollWidth]'), [
      undefined,
      360,
    ]);
    assert.deepEqual([requests, errors], [[address], []]);

    const plain = await browser.newPage({ viewport, javaScriptEnabled: false });
    await plain.goto(address);
    await plain.locator('.sortable').getByRole('link', { name: 'Italy' }).click();
    assert.deepEqual(await plain.locator('section:visible h2').allTextContents(), ['Italy']);
    assert.equal(await plain.locator('.lexis-chart svg:visible').count(), 2);
  },
);
