import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { test } from 'node:test';
import { host } from '#lib/core/host.js';
import { root } from './support/cli.js';

const source = join(root, 'src');

/** What each module imports, be it a type, a value, or a module that is loaded later. */
const imports = new Map(
  readdirSync(source, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => {
      const text = readFileSync(join(source, file), 'utf8');
      const paths = [...text.matchAll(/(?:from |import\()'(\.[^']*)\.js'/g)];
      return [
        file,
        paths.map(([, path]) => relative(source, join(source, dirname(file), `${path}.ts`))),
      ];
    }),
);

test('no module imports itself by way of others', () => {
  const cleared = new Set();
  function visit(file, way) {
    assert.ok(!way.includes(file), [...way.slice(way.indexOf(file)), file].join(' → '));
    if (cleared.has(file)) return;
    for (const next of imports.get(file) ?? []) visit(next, [...way, file]);
    cleared.add(file);
  }
  for (const file of imports.keys()) visit(file, []);
  assert.ok(imports.get('index.ts').includes('browser.ts'));
});

test('the browser entry changes nothing, and lacks only what needs a disk or a cluster', async () => {
  const before = [{ ...host }, Object.keys(globalThis)];
  const browser = await import('lexis-lab/browser');
  assert.deepEqual([{ ...host }, Object.keys(globalThis)], before);
  assert.deepEqual(
    Object.keys(await import('lexis-lab')).filter((name) => !(name in browser)),
    [
      'exportForecast',
      'exportForecasts',
      'exportRegions',
      'folderStore',
      'load',
      'loadAll',
      'loadUnProjections',
      'loadWomen',
      'openFit',
      'saveChart',
      'saveFit',
      'slurmExecutor',
      'worldMap',
    ],
  );
});
