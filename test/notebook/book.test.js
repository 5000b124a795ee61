import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { writeBook } from '#lib/notebook/book/write.js';
import { lexisLab, scratchFolder } from '../support/cli.js';
import {
  isolated,
  needsPrograms,
  openChromium,
  prose,
  writeNotebook,
} from '../support/notebooks.js';

/* global document */

const LONG_FORMULA = Array.from({ length: 30 }, (_, i) => `\\beta_{${i}} x^{${i}}`).join(' + ');

test('the book, opened from disk on a phone', needsPrograms('chromium'), async (t) => {
  const folder = scratchFolder(t);
  writeNotebook(join(folder, 'notebooks', 'solutions', 'answers.ipynb'), [
    prose(`# Answers\n\nWhy is $f_x$ low?\n\n## A part\n\n$$${LONG_FORMULA}$$`),
    `import { barChart, Scorecard, show } from 'lexis-lab';
console.log('<b>plain</b>', 'wide '.repeat(100));
await show(barChart([{ age: 20, rate: 0.125 }], { x: 'age', y: 'rate', title: '</script> rates' }));
await show({ title: 'My own', mark: 'point', width: 900, data: { values: [{ x: 1 }] }, encoding: { color: { field: 'x' } } });
new Scorecard('A paper', []).add({ claim: 'Rates <i>fall</i>', paper: 1, ours: 3, tolerance: 1 })`,
  ]);
  const { code, stderr } = await lexisLab(['run'], { cwd: folder, env: isolated(folder) });
  assert.equal(code, 0, stderr);

  const browser = await openChromium(t);
  const page = await browser.newPage({ viewport: { width: 360, height: 740 }, offline: true });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('requestfailed', (request) => faults.push(request.url()));
  const pageWidth = () => page.evaluate(() => document.documentElement.scrollWidth);

  await page.goto(pathToFileURL(join(folder, 'book', 'index.html')).href);
  assert.match(
    await page.locator('.scorecard').innerText(),
    /0 of 1 claims held.*Rates <i>fall<\/i>/s,
  );
  assert.equal(await pageWidth(), 360);

  const verdict = await page.locator('.missed .verdict').boundingBox();
  assert.ok(verdict.x + verdict.width <= 360);

  await page.getByText('Contents').click();
  await page.locator('details').getByText('Answers').click();
  await page.locator('.katex-display').waitFor();
  assert.ok((await page.locator('.code .hljs-keyword').count()) > 0);
  assert.match(await page.locator('.stdout').innerText(), /^<b>plain<\/b>/);
  await page.getByLabel('Hide code').check();
  assert.equal(await page.locator('.code').isVisible(), false);
  const figure = page.locator('figure').first();
  await figure.scrollIntoViewIfNeeded();
  assert.match(
    await figure.locator('[role=img]').first().getAttribute('aria-label'),
    /<\/script> rates/,
  );
  await figure.locator('.role-mark path').first().hover({ force: true });
  assert.match(await page.locator('#vg-tooltip-element').innerText(), /0\.125/);
  const own = page.locator('figure').last();
  await own.scrollIntoViewIfNeeded();
  await own.locator('svg').getByText('My own').waitFor();
  assert.equal(await pageWidth(), 360);
  assert.deepEqual(faults, []);
});

/** Typesets notebooks that have no code, as if they had been run. */
function typeset(folder, notebooks) {
  const entries = Object.entries(notebooks).map(([name, text]) => {
    const path = writeNotebook(join(folder, 'notebooks', `${name}.ipynb`), [prose(text)]);
    return { entry: { name, path }, notebook: JSON.parse(readFileSync(path, 'utf8')) };
  });
  return writeBook(entries, join(folder, 'book'));
}
const read = (folder, page) => readFileSync(join(folder, 'book', page), 'utf8');

test('links lead to pages, or to the files beside a notebook, and images go inside', async (t) => {
  const folder = scratchFolder(t);
  writeFileSync(join(folder, 'logo.svg'), '<svg/>');
  await typeset(folder, {
    index:
      '[a](more/a%20b.ipynb#Part) [b](notes.md) [c](https://example.org/x.ipynb) ![d](../logo.svg)',
    'more/a b': '[back](../index.ipynb)',
  });
  const page = read(folder, 'index-notebook.html');
  for (const address of [
    'more/a%20b.html#Part',
    '../notebooks/notes.md',
    'https://example.org/x.ipynb',
  ]) {
    assert.ok(page.includes(`href="${address}"`), address);
  }
  assert.ok(page.includes(`src="data:image/svg+xml;base64,${btoa('<svg/>')}"`));
  assert.match(read(folder, 'more/a b.html'), /href="..\/index-notebook.html">back/);
});

test('a later run keeps the pages of notebooks that still exist, in order', async (t) => {
  const folder = scratchFolder(t);
  await typeset(folder, { 'lesson-10': '# Ten', gone: '# Gone' });
  rmSync(join(folder, 'notebooks', 'gone.ipynb'));
  await typeset(folder, { 'lesson-2': '# Two' });
  const titles = [...read(folder, 'index.html').matchAll(/<li><a [^>]*>(\w+)<\/a><p>/g)];
  assert.deepEqual(
    titles.map(([, title]) => title),
    ['Two', 'Ten'],
  );
});

test('a chart that release 0.1 stored stays live when the book is typeset again', async (t) => {
  const folder = scratchFolder(t);
  await typeset(folder, { old: '# Old' });
  const data = {
    'application/vnd.vegalite.v5+json': { mark: 'bar' },
    'image/png': '',
    'text/plain': 'Bars',
  };
  const outputs = [{ output_type: 'display_data', data, metadata: {} }];
  writeNotebook(join(folder, 'book', 'old.ipynb'), [
    { cell_type: 'code', source: 'chart', outputs },
  ]);
  await typeset(folder, { new: '# New' });
  assert.match(read(folder, 'old.html'), /<script type="application\/json">{"mark":"bar"}/);
});
