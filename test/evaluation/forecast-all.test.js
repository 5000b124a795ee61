import assert from 'node:assert/strict';
import { test } from 'node:test';
import { forecastAll, freeze, modelNamed } from 'lexis-lab';
import { configureHost, host } from '#lib/core/host.js';
import { madeUpSurface, madeUpTfrs } from '../support/surfaces.js';

const surfaces = ['ITA', 'Atlantis', 'SWE'].map((population, i) =>
  madeUpSurface({ population, lastYear: 2009 - 2 * (i % 2), women: 20_000, seed: i + 1 }),
);
const QUICK = { model: 'freeze', horizon: 4, draws: 100 };

/** A model that exists only on this thread, and keeps what each fit was given. */
function spy() {
  const calls = [];
  const fit = (surface, options) => {
    calls.push({ surface, ...options });
    return freeze().fit(surface, options);
  };
  return { name: 'spy', calls, fit };
}

test('each population is forecast as it is alone, on any number of threads', async () => {
  const all = [...surfaces, madeUpTfrs()];
  for (const threads of [1, 3]) {
    const set = await forecastAll(all, { ...QUICK, seed: 5, from: 1980, threads });
    for (const [i, surface] of all.entries()) {
      const fit = await freeze().fit(surface.since(1980), { seed: 5 });
      const alone = fit.forecast({ horizon: 4, draws: 100 }).summary();
      assert.deepEqual(set.forecasts[i].data, alone.data);
    }
  }
});

test('a set compares its populations in a year that they share, and finds them by name', async () => {
  const set = await forecastAll(surfaces, { ...QUICK, threads: 1 });
  const { mean, q10, q90 } = set.get('Italy').tfr().at(2011);
  const last = { lastYear: 2009, lastTfr: surfaces[0].tfr().at(2009) };
  assert.equal(set.year, 2011);
  assert.deepEqual(set.tfrIn()[0], {
    population: 'ITA',
    name: 'ITA',
    ...last,
    tfr: mean,
    q10,
    q90,
  });
  assert.equal(set.tfrIn(2013)[1].tfr, undefined);
  assert.throws(() => set.get('Atlantes'), /try Atlantis/);
});

test('a population that fails is listed and stops no other, and all failing is an error', async () => {
  const short = madeUpSurface({ population: 'NEW', firstYear: 2008 });
  const set = await forecastAll([short, ...surfaces], { ...QUICK, jumpOff: 2008, threads: 1 });
  assert.deepEqual(
    set.forecasts.map(({ population }) => population),
    ['ITA', 'SWE'],
  );
  assert.match(
    String(set),
    /NEW has no forecast\. Too few years.*\n.*Atlantis has no .*2008, is outside/,
  );
  assert.throws(() => set.get('NEW'), /Too few years/);
  await assert.rejects(forecastAll([short], { ...QUICK, jumpOff: 2008 }), {
    name: 'InputError',
    message: /^No population could be forecast\. The first, NEW: Too few years/,
  });
  const broken = { name: 'broken', fit: () => Promise.reject(new TypeError('A bug.')) };
  await assert.rejects(forecastAll(surfaces, { model: broken }), {
    name: 'Error',
    message: /A bug/,
  });
});

test('bad arguments are refused before any fit', async () => {
  const model = spy();
  const cases = [
    [surfaces[0], {}, /list of surfaces/],
    [[], {}, /list of surfaces/],
    [[surfaces[0], surfaces[0]], {}, /ITA twice/],
    [surfaces, { horizon: 0 }, /horizon is 0/],
    [surfaces, { jumpOff: 2000.5 }, /jumpOff is 2000\.5/],
    [surfaces, { model: freeze }, /no name or no fit/],
  ];
  for (const [data, options, message] of cases) {
    await assert.rejects(forecastAll(data, { model, ...options }), { name: 'InputError', message });
  }
  assert.equal(model.calls.length, 0);
});

test('from an earlier jump-off, all fits learn from one cut of the data and the data folder', async (t) => {
  const { loadReference } = host;
  t.after(() => configureHost({ loadReference }));
  const load = t.mock.fn(async () => [madeUpSurface({ population: 'NLD' })]);
  configureHost({ loadReference: load });
  await forecastAll(surfaces, { ...QUICK, jumpOff: 2000, model: modelNamed('freeze') });
  assert.equal(load.mock.callCount(), 0);

  const model = spy();
  await forecastAll(surfaces, { ...QUICK, jumpOff: 2000, model });
  const [first, ...others] = model.calls.map(({ reference }) => reference);
  assert.deepEqual(
    first.map(({ population, lastYear }) => `${population} ${lastYear}`),
    ['ITA 2000', 'Atlantis 2000', 'SWE 2000', 'NLD 2000'],
  );
  assert.ok(others.every((reference) => reference === first));
  assert.equal(load.mock.callCount(), 1);
});

test('it reports progress, and an abort is not taken for a failure', async () => {
  for (const model of ['freeze', spy()]) {
    const stop = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0 && stop.abort();
    const options = { ...QUICK, model, threads: 1, onProgress, signal: stop.signal };
    await assert.rejects(forecastAll(surfaces, options), { name: 'AbortError' });
  }
});
