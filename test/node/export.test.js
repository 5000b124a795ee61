import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { csvParse } from 'd3-dsv';
import fc from 'fast-check';
import { exportForecast, Forecast, forecastFiles } from 'lexis-lab';
import { writeFiles } from '#lib/node/write-files.js';
import { commandLine } from '#lib/reports/command-line.js';
import { findingsOf } from '#lib/reports/forecast/findings.js';
import { forecastOf, madeUpPosterior, surfaceWith } from '../charts/support.js';
import { assertClose } from '../support/assert.js';
import { scratchFolder } from '../support/cli.js';
import { scaledForecast } from '../support/forecasts.js';
import { madeUpTfrs } from '../support/surfaces.js';

const SUMMARY = 'mean,q025,q05,q10,q25,q50,q75,q90,q95,q975';
const FILES = ['cohort.csv', 'period.csv', 'rates.csv', 'report.html', 'run.json'];
const HOSTILE =
  '</script><script>window.hacked = 1</script><img src=x onerror="window.hacked = 1">';

const posterior = madeUpPosterior();
const hasPosteriorInR = spawnSync('Rscript', ['-e', 'library(posterior)']).status === 0;
const browserPath = ['/usr/bin/chromium', '/usr/bin/chromium-browser'].find(existsSync);

/** Exports a forecast of `surface`, and gives the means to read the files. */
async function exported(t, surface, { sampled, horizon, folder = scratchFolder(t) } = {}) {
  const { fit, forecast } = await forecastOf(surface, horizon);
  if (sampled) Object.defineProperty(fit, 'posterior', { value: posterior });
  await exportForecast(forecast, folder, { fit, heldOut: surface });
  const text = (name) => readFileSync(join(folder, name), 'utf8');
  return { folder, forecast, text, rows: (name) => csvParse(text(name)) };
}

test('the tables have their columns, and agree with the forecast and with one another', async (t) => {
  const { folder, forecast, text, rows } = await exported(t, surfaceWith());
  assert.deepEqual(readdirSync(folder).sort(), FILES);
  assert.equal(rows('rates.csv').columns.join(), `population,year,age,${SUMMARY},draw_mean`);
  assert.equal(rows('period.csv').columns.join(), `population,year,measure,${SUMMARY},draw_mean`);
  assert.equal(rows('cohort.csv').columns.join(), `population,cohort,${SUMMARY},draw_mean`);
  assert.equal(rows('rates.csv').length, 12 * 44);

  const inYear = (name) => rows(name).filter(({ year }) => year === '2005');
  const [tfr, meanAge] = inYear('period.csv');
  assert.deepEqual([tfr.measure, meanAge.measure], ['tfr', 'mean_age']);
  const total = inYear('rates.csv').reduce((sum, row) => sum + Number(row.mean), 0);
  assert.ok(Math.abs(total - tfr.mean) < 1e-10);
  assert.ok(
    Math.abs(rows('cohort.csv').at(-1).q90 - forecast.completedFertility().at(1967).q90) < 1e-10,
  );
  const run = JSON.parse(text('run.json'));
  assert.deepEqual(
    [run.formatVersion, run.seed, run.samplingSeconds, run.warnings],
    [1, 1, null, []],
  );
});

test('draw_mean is the mean of the draws, beside the point forecast, and assumptions are recorded', async () => {
  const observed = surfaceWith();
  const point = scaledForecast(observed, 3, [1]).point;
  const parts = { point, assumptions: { longRunTfr: 1.4 }, notes: ['It tends to 1.4.'] };
  const files = await forecastFiles(scaledForecast(observed, 3, [0.5, 1, 3], parts));
  const [rates, period, cohorts] = ['rates', 'period', 'cohort'].map((name) =>
    csvParse(files.get(`${name}.csv`)),
  );
  for (const row of [...rates, ...period]) {
    assertClose(+row.draw_mean, row.mean * (row.measure === 'mean_age' ? 1 : 1.5), 1e-9);
  }
  assert.equal(cohorts[0].draw_mean, cohorts[0].mean);
  assert.ok(cohorts.at(-1).draw_mean > cohorts.at(-1).mean);
  assert.deepEqual(JSON.parse(files.get('run.json')).assumptions, { longRunTfr: 1.4 });
  assert.match(files.get('report.html'), /<p class="assumption">It tends to 1\.4\.<\/p>/);
});

test('TFRs alone give period.csv and a report with no ages, in place of an earlier export', async (t) => {
  const { folder } = await exported(t, surfaceWith());
  const { text, rows } = await exported(t, madeUpTfrs(), { folder });
  assert.deepEqual(readdirSync(folder).sort(), ['period.csv', 'report.html', 'run.json']);
  assert.deepEqual([...new Set(rows('period.csv').map(({ measure }) => measure))], ['tfr']);
  const { ages, shape, tfrOnly } = JSON.parse(text('run.json')).data;
  assert.deepEqual([ages, shape, tfrOnly], [null, null, true]);
  const [main] = /<main>.*<\/main>/s.exec(text('report.html'));
  assert.match(main, /Over 10 held-out years.*TFRs inside their 80% interval/s);
  assert.doesNotMatch(main, /\bages?\b|cohort|NaN/i);
});

test('rates of the other shapes name their cohort, and one year ahead makes a whole report', async (t) => {
  const { rows, text } = await exported(t, surfaceWith({ shape: 'VH' }, { firstYear: 1990 }), {
    horizon: 1,
  });
  const [{ year, age, cohort }] = rows('rates.csv');
  assert.deepEqual([year, age, cohort], ['1999', '12', '1987']);
  assert.equal(rows('cohort.csv').length, 0);
  assert.match(text('report.html'), /spans two calendar years.*No cohort is completed/s);
});

test('simulated and split data are marked in every file', async (t) => {
  const source = { name: 'test', simulated: true, split: true };
  const { text, rows } = await exported(t, surfaceWith({ source }), { sampled: true });
  for (const name of ['rates.csv', 'period.csv', 'cohort.csv', 'parameters.csv']) {
    assert.deepEqual([...new Set(rows(name).map(({ data }) => data))], ['simulated and split']);
  }
  assert.deepEqual(rows('rates.csv').columns.slice(-3), ['q975', 'data', 'draw_mean']);
  assert.deepEqual(rows('draws.csv').columns.slice(-2), ['simulated__', 'split__']);
  const { data } = JSON.parse(text('run.json'));
  assert.ok(data.simulated && data.split);
  assert.match(text('report.html'), /<h1>[^<]*\(simulated, split from age groups\)<\/h1>/);
});

test(
  "R's posterior reads the draws, and finds the same summaries",
  { skip: !hasPosteriorInR && 'R has no posterior' },
  async (t) => {
    const { folder, rows } = await exported(t, surfaceWith(), { sampled: true });
    const script = `
    draws <- posterior::as_draws_df(read.csv("draws.csv", check.names = FALSE))
    found <- posterior::summarise_draws(draws, "mean", "sd", "mcse_mean", "ess_bulk", "ess_tail", "rhat")
    write.csv(data.frame(lapply(found, as.vector)), row.names = FALSE)`;
    const inR = csvParse(
      spawnSync('Rscript', ['-e', script], { cwd: folder, encoding: 'utf8' }).stdout,
    );
    const ours = rows('parameters.csv');
    assert.deepEqual(ours.columns, inR.columns);
    assert.deepEqual(
      inR.map(({ variable }) => variable),
      ['a', 'level[1950]'],
    );
    for (const [i, row] of inR.entries()) {
      for (const column of inR.columns.slice(1)) {
        assert.ok(
          Math.abs(ours[i][column] / row[column] - 1) < 1e-6,
          `${column} of ${row.variable}`,
        );
      }
    }
  },
);

test("a later export leaves nothing of an earlier one, and keeps the user's files", async (t) => {
  const { folder, text } = await exported(t, surfaceWith(), { sampled: true });
  assert.equal(JSON.parse(text('run.json')).samplingSeconds, 6);
  writeFileSync(join(folder, 'notes.txt'), 'mine');
  await exported(t, surfaceWith(), { folder });
  assert.deepEqual(readdirSync(folder).sort(), [...FILES, 'notes.txt'].sort());
});

test('a failure or an interrupt midway leaves the earlier export as it was', async (t) => {
  const folder = scratchFolder(t);
  const earlier = `population,cohort,${SUMMARY}\n`;
  writeFileSync(join(folder, 'cohort.csv'), earlier);
  const controller = new AbortController();
  const mishaps = [() => assert.fail('The disk is full.'), () => controller.abort()];
  for (const mishap of mishaps) {
    const draws = (function* () {
      yield 'a';
      mishap();
      yield 'b';
    })();
    const files = new Map([
      ['cohort.csv', 'new'],
      ['draws.csv', draws],
    ]);
    await assert.rejects(
      writeFiles(folder, files, { signal: controller.signal }),
      /disk is full|aborted/,
    );
    assert.deepEqual(readdirSync(folder), ['cohort.csv']);
    assert.equal(readFileSync(join(folder, 'cohort.csv'), 'utf8'), earlier);
  }
});

test("another forecast's fit is refused", async (t) => {
  const { forecast } = await forecastOf(surfaceWith());
  const { fit } = await forecastOf(surfaceWith({ population: 'OTHER' }));
  await assert.rejects(exportForecast(forecast, scratchFolder(t), { fit }), /does not come from/);
});

test('the findings give the interval and the chance that the draws hold', () => {
  // A TFR of 1.3 is followed by one that is uniform from 1 to 2.
  const observed = surfaceWith(
    {},
    { firstAge: 30, lastAge: 30, rate: () => 1.3, women: undefined },
  );
  const draws = Float64Array.from({ length: 101 }, (_, i) => 1 + i / 100);
  const forecast = new Forecast({ model: 'uniform', observed, horizon: 1, draws });
  assert.equal(
    findingsOf(forecast.summary())[0],
    'The total fertility rate was 1.30 children per woman in 2009. It is forecast at 1.50 (80% interval 1.10 to 1.90) in 2010. The chance that it is lower in 2010 than in 2009 is about 30%.',
  );
  const fixed = new Forecast({
    model: 'fixed',
    observed,
    horizon: 1,
    draws: draws.map((draw) => 1.3 + (draw - 1.5) * 1e-14),
  });
  assert.doesNotMatch(findingsOf(fixed.summary())[0], /chance/);
});

test(
  'a shell reads back the words of any command',
  { skip: !existsSync('/bin/sh') && 'there is no sh' },
  () => {
    const unit = fc.constantFrom(...'ab é1\'"\\$`!*?~#&|;<>(){}[]%=,\n-');
    const words = fc.sample(fc.string({ unit }), { seed: 1, numRuns: 400 });
    const { stdout } = spawnSync(
      '/bin/sh',
      ['-c', `printf '%s\\0' ${commandLine(words, 'linux')}`],
      { encoding: 'utf8' },
    );
    assert.deepEqual(stdout.split('\0').slice(0, -1), words);
  },
);

test('on Windows, paths take double quotes and the rest is quoted for PowerShell', () => {
  assert.equal(
    commandLine(['C:\\My data\\a.csv', "it's $x"], 'win32'),
    `"C:\\My data\\a.csv" 'it''s $x'`,
  );
});

test(
  'in a browser, the report fits a phone, has tooltips, fetches nothing and runs no name',
  { skip: !browserPath && 'Chromium is not installed' },
  async (t) => {
    const { folder } = await exported(
      t,
      surfaceWith({ name: HOSTILE, source: { name: HOSTILE, credit: HOSTILE } }),
    );
    const { chromium } = await import('playwright-core');
    const browser = await chromium.launch({ executablePath: browserPath });
    t.after(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 360, height: 8000 } });
    const [requests, errors] = [[], []];
    page.on('request', (request) => requests.push(request.url()));
    page.on('pageerror', (error) => errors.push(error));
    page.on('console', (message) => errors.push(message.text()));
    const address = pathToFileURL(join(folder, 'report.html')).href;
    await page.goto(address);
    await page.locator('.lexis-chart.live').nth(3).waitFor();

    assert.equal(await page.locator('h1').textContent(), `Fertility forecast: ${HOSTILE}`);
    assert.equal(await page.locator('img').count(), 0);
    assert.deepEqual(await page.evaluate('[window.hacked, document.documentElement.scrollWidth]'), [
      undefined,
      360,
    ]);
    for (const svg of await page.locator('.lexis-chart svg').all()) {
      assert.ok((await svg.getAttribute('width')) < 360, 'laid out again, not shrunk');
    }
    await page.locator('.lexis-chart .mark-symbol.role-mark path').nth(5).hover({ force: true });
    assert.match(
      await page.locator('#vg-tooltip-element').textContent(),
      /Year\s*20\d\dTotal fertility rate/,
    );
    assert.deepEqual([requests, errors], [[address], []]);
  },
);
