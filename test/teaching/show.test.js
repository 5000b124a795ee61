import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { configureHost } from '#lib/core/host.js';
import { InputError, saveChart, show } from '#lib/index.js';
import { MIME } from '#lib/teaching/mime.js';
import { scratchFolder } from '../support/cli.js';

const SPEC = Object.freeze({
  title: { text: ['Births <by>', 'place'] },
  data: { values: [{ place: 'north', url: 'a column, not an address' }] },
  mark: 'point',
  encoding: { color: { field: 'place' } },
});

/** Gives the list to which a notebook's displays are added, until the test ends. */
function inNotebook(t) {
  const displays = [];
  configureHost({ display: (display) => displays.push(display) });
  t.after(() => configureHost({ display: undefined }));
  return displays;
}

const refusal = (pattern) => (error) =>
  error instanceof InputError && pattern.test(error.message) && !error.message.includes('\n');

test("outside a notebook, a user's specification prints its description or its title", async (t) => {
  const log = t.mock.method(console, 'log', () => {});
  await show(SPEC, { ...SPEC, description: 'One dot.' });
  assert.deepEqual(
    log.mock.calls.map((call) => call.arguments[0]),
    ['Vega-Lite chart. Births <by> place.', 'One dot.'],
  );
});

test('in a notebook, it is sent as Vega, as Vega-Lite and as a PNG', async (t) => {
  const displays = inNotebook(t);
  await show({ ...SPEC, config: { font: 'serif' } });
  const [{ data, metadata }] = displays;
  assert.match(data[MIME.vega].$schema, /vega\/v5/);
  assert.equal(data[MIME.vega].legends[0].title, 'place');
  assert.deepEqual(
    [data[MIME.vegaLite].encoding, data[MIME.vegaLite].config],
    [SPEC.encoding, { font: 'serif' }],
  );
  assert.ok(data['image/png'] && metadata['image/png'].width > 50);
});

test('saveChart takes it too, and its text stays text', async (t) => {
  const path = join(scratchFolder(t), 'own.svg');
  await saveChart(SPEC, path);
  const svg = readFileSync(path, 'utf8');
  assert.match(svg, /Births &lt;by&gt;/);
  assert.doesNotMatch(svg, /<by>/);
});

test('what cannot be drawn is refused in one line', async (t) => {
  const displays = inNotebook(t);
  const circular = { ...SPEC };
  circular.layer = [circular];
  assert.throws(() => show({ data: SPEC.data }), refusal(/its `mark`/));
  assert.throws(() => show(Promise.resolve(SPEC)), refusal(/put `await`/));
  assert.throws(() => show(circular), refusal(/cannot be drawn.*circular/));
  assert.throws(
    () => show({ layer: [{ ...SPEC, data: { url: 'rates.csv' } }] }),
    refusal(/"rates.csv".*data.values/),
  );
  await assert.rejects(show({ ...SPEC, mark: 'pie' }), refusal(/cannot be drawn/));
  await assert.rejects(
    show({ ...SPEC, transform: [{ filter: 'datum.x >' }] }),
    refusal(/cannot be drawn/),
  );
  assert.deepEqual(displays, []);
});
