import assert from 'node:assert/strict';
import { test } from 'node:test';
import { host } from '#lib/core/host.js';
import { loadReference } from '#lib/node/data-folder/reference.js';
import { loadStandardData } from '#lib/node/data-folder/standard-data.js';
import { load, loadAll, range } from 'lexis-lab';
import { births, folderWith, long, rate, withEnvironment, women } from '../readers/tables.js';
import { inputError } from '../support/assert.js';
import { needsData, realFile } from '../support/real-data.js';
import { projectionFiles, sharesTable, tfrTable } from '../support/un-files.js';

const rateOf = (age) => rate(2000, age);

/** A file like the HFD's of all populations, given each one's first and last year. */
function pooled(spans, heading = 'ASFR', value = rateOf) {
  const rows = Object.entries(spans).flatMap(([code, span]) =>
    long('', (y, a) => `${code} ${y} ${a} ${value(a)}`, { years: range(...span) }).trim(),
  );
  return [`Code Year Age ${heading}`, ...rows].join('\n');
}

const COUNTED = { ITA: [1990, 2004] };
const DOWNLOADS = {
  'pinned/asfrRR.txt': pooled({ ITA: [1980, 2010], GBR_NP: [1990, 2010] }),
  'pinned/birthsRR.txt': pooled(COUNTED, 'Total', (age) => births(2000, age)),
  'pinned/exposRR.txt': pooled(COUNTED, 'Exposure', (age) => women(2000, age)),
  'hfd-2025/asfrRR.txt': pooled({ ITA: [2005, 2022], GBR_NP: [1990, 2013], SWE: [2000, 2023] }),
  'wpp/2024/tfr.txt': tfrTable(),
  'wpp/2024/percentASFR5.txt': sharesTable(),
  ...projectionFiles('wpp/2024', range(2024, 2030)),
};

function useFolder(t, more = {}) {
  withEnvironment(t, { LEXIS_LAB_DATA: folderWith(t, { ...DOWNLOADS, ...more }) });
}

const summary = ({ population, lastYear }) => `${population} ${lastYear}`;
const found = async (name, options) => summary(await load(name, options));
const table = (population, first, last) =>
  long('country,year,age,rate', (y, a) => `${population},${y},${a},${rateOf(a)}`, {
    years: range(first, last),
  });

test("a name takes the newest national series, and the UN's where there is none", async (t) => {
  const article = 'Fertility in Italy has fallen for a long time.\n'.repeat(300);
  useFolder(t, {
    'short.csv': table('ITA', 2022, 2024),
    'older.csv': table('Italy', 1960, 2015),
    'article.txt': `year age rate\n2000 20 0.1\n2000 21 0.1\n2000 22 see 3\n${article}`,
  });
  const warn = t.mock.method(host, 'onWarning', () => {});
  for (const name of ['Italy', 'ITA', 'Italien']) assert.equal(await found(name), 'ITA 2022');
  assert.equal(await found('GBR'), 'GBR_NP 2013');
  assert.equal(await found('Niger'), 'NER 2023');
  assert.equal(await found('World'), 'World 2023');
  const each = ['FSM 2023', 'GBR_NP 2013', 'ITA 2022', 'NER 2023', 'NGA 2023', 'SWE 2023'];
  assert.deepEqual((await loadAll()).map(summary).sort(), each);
  assert.deepEqual((await loadReference()).map(summary).sort(), each);
  assert.equal(warn.mock.callCount(), 0);
});

test('a stale national series says how to get the newer estimates', async (t) => {
  useFolder(t);
  const notesOf = async (name) => (await load(name)).source.notes.join(' ');
  assert.match(await notesOf('GBR'), /go on to 2023: to use them, give \{ file: 'tfr\.txt' \}/);
  assert.doesNotMatch(await notesOf('Italy'), /UN/);
  assert.equal(await found('GBR_NP', { file: 'tfr.txt' }), 'GBR 2023');
});

test('a lookup passes over no file that has the population under another name', async (t) => {
  const countsOf = (heading, count) =>
    long(`year,age,${heading}`, (y, a) => `${y},${a},${count(2000, a)}`, {
      years: range(2000, 2015),
    });
  useFolder(t, {
    'french.csv': table('Suède', 2000, 2024),
    'capitals.csv': table('ITALIA', 2000, 2024),
    'own/Niger.csv': countsOf('births', births),
    'own/women.csv': countsOf('women', women),
  });
  assert.equal(await found('Sweden'), 'Suède 2024');
  assert.equal(await found('Italy'), 'ITALIA 2024');
  assert.equal(await found('NER'), 'Niger 2015');
});

test("a lookup names a fault by the file's own line", async (t) => {
  const sound = DOWNLOADS['hfd-2025/asfrRR.txt'];
  const line = sound.split('\n').findIndex((row) => row.startsWith('SWE 2001 30 ')) + 1;
  useFolder(t, { 'hfd-2025/asfrRR.txt': sound.replace('SWE 2001 30 ', '$&-') });
  await assert.rejects(load('Sweden'), inputError(new RegExp(`line ${line}: .* is negative`)));
});

test("the papers' notebooks and the standard back-test keep to their own files", async (t) => {
  const later = { ITA: [1990, 2020] };
  useFolder(t, {
    'counts/birthsRR.txt': pooled(later, 'Total', (age) => births(2000, age)),
    'counts/exposRR.txt': pooled(later, 'Exposure', (age) => women(2000, age)),
  });
  const pinned = ['ITA 2010', 'GBR_NP 2010'];
  assert.equal(await found('ITA', { file: 'asfrRR.txt', standIn: true }), 'ITA 2010');
  assert.deepEqual((await loadAll(undefined, { file: 'asfrRR.txt' })).map(summary), pinned);
  assert.equal(await found('ITA', { file: 'hfd-2025/asfrRR.txt' }), 'ITA 2022');
  assert.equal(await found('ITA', { needs: 'counts', standIn: true }), 'ITA 2004');
  assert.equal(await found('ITA', { needs: 'counts' }), 'ITA 2020');
  const { data, counts } = await loadStandardData();
  assert.deepEqual([data.map(summary), counts.map(summary)], [pinned, ['ITA 2004']]);
  assert.deepEqual((await loadReference(data)).map(summary), pinned);
  assert.equal((await loadReference([await load('Niger')])).length, 6);
});

test('countries with like names are told apart', needsData('wpp/2024'), async (t) => {
  withEnvironment(t, { LEXIS_LAB_DATA: realFile('wpp/2024') });
  const codes = {
    Niger: 'NER',
    Nigeria: 'NGA',
    Congo: 'COG',
    'DR Congo': 'COD',
    'North Korea': 'PRK',
    'Republic of Korea': 'KOR',
    Turkey: 'TUR',
    'Côte d’Ivoire': 'CIV',
    Guinea: 'GIN',
    Kosovo: 'XKX',
    NA: 'NAM',
  };
  for (const [name, code] of Object.entries(codes)) assert.equal(await found(name), `${code} 2023`);
});
