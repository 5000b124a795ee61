import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { sha256 } from '#lib/core/digest.js';
import { pack } from '#lib/core/pack.js';
import { VERSION } from '#lib/core/version.js';
import { surfaceOfTfr } from '#lib/demography/tfr-only.js';
import { createModel } from '#lib/models/framework/model.js';
import { modelNamed } from '#lib/models/registry.js';
import { folderStore } from '#lib/node/results/store.js';
import { inputError } from '../support/assert.js';
import { scratchFolder } from '../support/cli.js';
import { madeUpSurface } from '../support/surfaces.js';

const surface = madeUpSurface();
let estimates = 0;
const toy = {
  name: 'toy',
  needs: 'rates',
  minimumYears: 5,
  rules: { weight: { range: [0, 10], choices: ['auto'] }, floor: { choices: [true, false] } },
  defaults: { weight: 'auto', floor: true },
  presets: { paper: { weight: 2, floor: false } },
  usesReference: () => true,
  estimate: (_surface, _settings, { reference }) => ({
    state: { count: ++estimates, lastYears: reference.map((each) => each.lastYear) },
    warnings: ['Doubtful.'],
  }),
  assemble: (record) => record,
};
const quiet = { onWarning() {} };

test('options lie over the preset, and the preset over the defaults', () => {
  assert.deepEqual(createModel(toy).settings, { weight: 'auto', floor: true });
  assert.deepEqual(createModel(toy, { preset: 'paper', weight: '1e1' }).settings, {
    weight: 10,
    floor: false,
  });
});

test('a bad setting, preset or model is refused with what would do', () => {
  assert.throws(
    () => createModel(toy, { wieght: 1 }),
    inputError(/no setting "wieght": use weight/),
  );
  assert.throws(
    () => createModel(toy, { weight: 11 }),
    inputError(/auto or a number from 0 to 10/),
  );
  assert.throws(() => createModel(toy, { preset: 'best' }), inputError(/use "paper"/));
  assert.throws(() => modelNamed('lexismap'), inputError(/use lexis-map/));
});

test('data that the model cannot use are refused', async () => {
  await assert.rejects(
    createModel(toy).fit(surface.until(1972)),
    inputError(/needs 5, but TEST has 3/),
  );
  await assert.rejects(
    createModel({ ...toy, needs: 'counts' }).fit(surface),
    inputError(/births and exposure/),
  );
  await assert.rejects(
    createModel(toy).fit(surface, { draws: 1e9 }),
    inputError(/draws is 1000000000/),
  );
});

test('the reference is cut at the jump-off, and warnings are shown', async () => {
  const shown = [];
  const reference = [surface, surface.until(1980), surface.since(2000)];
  const fit = await createModel(toy).fit(surface.until(1990), {
    reference,
    onWarning: (text) => shown.push(text),
  });
  assert.deepEqual(fit.state.lastYears, [1990, 1980]);
  assert.deepEqual(shown, ['toy, TEST: Doubtful.']);
});

test('a fit is cached by data, options and seed, and a damaged entry is computed again', async (t) => {
  const folder = scratchFolder(t);
  const cache = folderStore(folder);
  const count = async (settings, data = surface, options = {}) =>
    (await createModel(toy, settings).fit(data, { ...quiet, cache, ...options })).state.count;
  const first = await count();
  assert.equal(await count(), first);

  const entry = join(folder, readdirSync(folder)[0]);
  writeFileSync(entry, readFileSync(entry).fill(7, 10, 11));
  assert.equal(await count(), first + 1);
  assert.equal(await count(), first + 1);

  assert.equal(await count({ weight: 1 }), first + 2);
  assert.equal(await count({}, surface.until(2008)), first + 3);
  assert.equal(await count({}, surface, { seed: 2 }), first + 4);
  assert.equal(await count({}, surface, { reference: [surface] }), first + 5);
});

test('a revision has cache entries of its own, and leaves the keys of other models alone', async () => {
  const keys = [];
  const cache = { get: async (key) => void keys.push(key), set: async () => {} };
  for (const revision of [undefined, 2, 3]) {
    await createModel({ ...toy, revision }).fit(surface, { ...quiet, cache, reference: [] });
  }
  const identity = {
    name: 'toy',
    settings: toy.defaults,
    sampling: { seed: 1 },
    data: [surface.toData()],
  };
  assert.equal(keys[0], await sha256(pack([1, VERSION, identity])));
  assert.equal(new Set(keys).size, 3);
});

test('the setting bounded leaves the key of a fit as it was', async () => {
  const keys = [];
  const cache = { get: async (key) => void keys.push(key), set: async () => {} };
  for (const defaults of [toy.defaults, { ...toy.defaults, bounded: true }]) {
    await createModel({ ...toy, defaults }).fit(surface, { ...quiet, cache, reference: [] });
  }
  assert.equal(keys[0], keys[1]);
});

test('TFRs without ages reach only the models that take them', async () => {
  const tfr = surface.tfr().values;
  const totals = surfaceOfTfr({ population: 'SUM', firstYear: 1960, tfr });
  await assert.rejects(
    createModel(toy).fit(totals),
    inputError(/toy needs rates by age.*only the TFRs of SUM.*pooled or freeze/),
  );
  const learntFrom = async (definition) =>
    (await createModel(definition).fit(surface, { ...quiet, reference: [totals, surface] })).state
      .lastYears;
  assert.deepEqual(await learntFrom(toy), [2009]);
  assert.deepEqual(await learntFrom({ ...toy, takesTfrOnly: true }), [1999, 2009]);

  const frozen = (await modelNamed('freeze').fit(totals)).forecast(quiet).tfr().at(2010);
  assert.equal(frozen.mean, tfr.at(-1));
  assert.ok(frozen.q10 < frozen.mean && frozen.mean < frozen.q90);
});
