/* global lexis, document, Worker, crossOriginIsolated */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { fitFromBytes, modelNamed, read } from 'lexis-lab';
import { DEFINITIONS } from '#lib/models/registry.js';
import { assertClose } from '../support/assert.js';
import { eventually, needsPrograms, openChromium } from '../support/notebooks.js';
import { csvOf, madeUpSurface } from '../support/surfaces.js';
import { bundle, serve } from '../support/web.js';

const withChromium = needsPrograms('chromium');
const csv = csvOf(madeUpSurface({ firstYear: 1981, lastYear: 2020, women: 50_000 }));
const scripts = await bundle(['test/web/fixtures/page.js', 'test/web/fixtures/worker.js']);
const PAGE =
  '<!doctype html><link rel="icon" href="data:,"><input type="file"><script type="module" src="page.js"></script>';

/** A page with the library as `lexis`, an `executor`, and the `surface` of a file that was picked. */
async function openPage(t, prepare = () => {}) {
  const page = await (await openChromium(t)).newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  t.after(() => assert.deepEqual(faults, []));
  await page.addInitScript(prepare);
  await page.goto(await serve(t, new Map([...scripts, ['index.html', PAGE]])));
  await page.setInputFiles('input', {
    name: 'mine.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(csv),
  });
  await page.evaluate(async () => {
    globalThis.surface = await lexis.read(document.querySelector('input').files[0]);
    globalThis.executor = lexis.webWorkerExecutor(
      () => new Worker('worker.js', { type: 'module' }),
    );
  });
  return page;
}

test('the whole library and its worker bundle to less than 700 kB, gzipped', (t) => {
  const bytes = [...scripts.values()].reduce((total, text) => total + gzipSync(text).length, 0);
  t.diagnostic(`${Math.round(bytes / 1000)} kB in ${scripts.size} files`);
  assert.ok(bytes < 700_000, `${bytes} bytes`);
});

test('a bundler takes the browser entry for the plain name too, and leaves out what is unused', async () => {
  const text = (await bundle(['test/web/fixtures/one-model.js'])).get('one-model.js');
  assert.match(text, /"freeze"/);
  assert.doesNotMatch(text, /skewed-process|webWorkerExecutor/);
});

test(
  'a page reads a CSV, fits mixture in Workers, and cancels a second fit',
  withChromium,
  async (t) => {
    const page = await openPage(t);
    let workers = 0;
    page.on('worker', () => workers++);
    const sampling = { chains: 2, draws: 60, warmup: 80, seed: 5, threads: 2 };
    const first = await page.evaluate(async (sampling) => {
      const { surface, executor } = globalThis;
      const fractions = [];
      const onProgress = ({ fraction }) => fractions.push(fraction);
      const fit = await lexis
        .mixture()
        .fit(surface.since(2009), { ...sampling, executor, onProgress, onWarning() {} });
      return {
        fractions,
        isolated: crossOriginIsolated,
        source: fit.surface.source.name,
        tfr: fit.forecast({ horizon: 5 }).tfr().at(2025),
        saved: [...(await lexis.fitToBytes(fit))],
      };
    }, sampling);
    assert.deepEqual([workers, first.isolated, first.source], [2, false, 'mine.csv']);
    assert.ok(first.fractions.length > 3 && first.fractions.at(-1) === 1, String(first.fractions));
    const reopened = await fitFromBytes(Uint8Array.from(first.saved));
    assertClose(reopened.forecast({ horizon: 5 }).tfr().at(2025).mean, first.tfr.mean, 1e-9);
    // Engines round exp and log differently, so the chains part: they agree within Monte Carlo error.
    const inNode = await modelNamed('mixture').fit((await read(csv)).since(2009), {
      ...sampling,
      onWarning() {},
    });
    const expected = inNode.forecast({ horizon: 5 }).tfr().at(2025);
    assertClose(first.tfr.mean, expected.mean, 4 * expected.sd * Math.sqrt(2 / 120));

    const second = await page.evaluate(() => {
      const { surface, executor } = globalThis;
      const stop = new AbortController();
      const onProgress = ({ fraction }) => fraction > 0 && stop.abort();
      const options = {
        chains: 2,
        draws: 20_000,
        threads: 2,
        executor,
        onProgress,
        signal: stop.signal,
      };
      return lexis
        .mixture()
        .fit(surface.since(2009), options)
        .then(
          () => 'finished',
          (error) => error.name,
        );
    });
    assert.equal(second, 'AbortError');
    await eventually(() => page.workers().length === 0);
    const third = await page.evaluate(async () => {
      const { surface, executor } = globalThis;
      return (await lexis.freeze().fit(surface, { executor, threads: 2 })).model;
    });
    assert.equal(third, 'freeze');
  },
);

test(
  'every model fits in a Worker, and those without chains forecast as in Node',
  withChromium,
  async (t) => {
    const page = await openPage(t);
    const surface = await read(csv);
    const options = { chains: 1, draws: 30, warmup: 40, reference: [] };
    for (const { name } of DEFINITIONS) {
      const inPage = await page.evaluate(
        async ([name, options]) => {
          const { surface, executor } = globalThis;
          let jobs = 0;
          const counting = { ...executor, map: (...parts) => (jobs++, executor.map(...parts)) };
          const fit = await lexis
            .modelNamed(name)
            .fit(surface, { ...options, executor: counting, onWarning() {} });
          return {
            jobs,
            sampled: !!fit.posterior,
            ...fit.forecast({ horizon: 3, draws: 200 }).tfr().at(2023),
          };
        },
        [name, options],
      );
      assert.ok(inPage.jobs > 0 && inPage.mean > 0.5 && inPage.mean < 4, name);
      if (inPage.sampled) continue;
      const fit = await modelNamed(name).fit(surface, { ...options, onWarning() {} });
      const { mean, sd } = fit.forecast({ horizon: 3, draws: 200 }).tfr().at(2023);
      assertClose(inPage.mean, mean, 0.01 * sd + 1e-9, name);
    }
  },
);

test(
  'a page makes back-tests, charts and reports, even without crypto.subtle',
  withChromium,
  async (t) => {
    const page = await openPage(t, () => delete Crypto.prototype.subtle);
    const made = await page.evaluate(async () => {
      const { surface, executor } = globalThis;
      const result = await lexis.backtest(['freeze', 'myrskyla'], {
        data: [surface],
        origins: [2005, 2006],
        executor,
      });
      const fit = await lexis.freeze().fit(surface);
      return {
        digest: surface.source.digest,
        failures: result.failures().length,
        backtest: Object.fromEntries(await lexis.backtestFiles(result)),
        forecast: Object.fromEntries(await lexis.forecastFiles(fit.forecast(), { fit })),
        svg: await lexis.fanChart(fit.forecast().tfr()).toSvg(),
      };
    });
    assert.equal(made.digest, (await read(csv)).source.digest);
    assert.equal(made.failures, 0);
    assert.equal(made.backtest['cases.csv'].trim().split('\n').length, 5);
    assert.equal(JSON.parse(made.forecast['run.json']).data.source, 'mine.csv');
    for (const text of [made.svg, made.forecast['report.html'], made.backtest['report.html']])
      assert.match(text, /<svg /);
  },
);

test(
  "a worker that is missing, and bad input found in one, are named in the page's terms",
  withChromium,
  async (t) => {
    const page = await openPage(t);
    const [missing, bad] = await page.evaluate(() => {
      const { surface, executor } = globalThis;
      const lost = lexis.webWorkerExecutor(() => new Worker('absent.js', { type: 'module' }));
      const fits = [
        lexis.freeze().fit(surface, { executor: lost }),
        lexis.lee({ ceiling: 1 }).fit(surface, { executor }),
      ];
      return Promise.all(
        fits.map((fit) => fit.catch((error) => `${error.name}: ${error.message}`)),
      );
    });
    assert.match(missing, /^Error: A Web Worker failed.*lexis-lab\/worker/);
    assert.match(bad, /^InputError: .*\{ ceiling: 'auto' \}/);
  },
);
