import assert from 'node:assert/strict';
import { test } from 'node:test';
import { read, readAll } from 'lexis-lab';
import { host } from '#lib/core/host.js';
import { inputError } from '../support/assert.js';
import { AGES, births, comma, joined, rate, women, YEARS } from './tables.js';

const CODES = ['ITA', 'NLD', 'SWE'];
const each = (rows) => CODES.flatMap(rows);
const longRows = (value) =>
  each((code) => YEARS.flatMap((year) => AGES.map((age) => [code, year, age, value(year, age)])));
const longOf = (heading, value) =>
  joined([['country', 'year', 'age', heading], ...longRows(value)]);
const tfr = (year) => (1.5 + (year - 2000) / 100).toFixed(2);

const LONG = longOf('rate', rate);
const HFD = joined([['Code', 'Year', 'Age', 'ASFR'], ...longRows(rate)], '  ');
const MERGED = LONG.replace(/^[A-Z]{3}(?!,2001,15,)/gm, '');
const YEARS_ACROSS = joined([
  ['country', 'age', ...YEARS],
  ...each((code) => AGES.map((age) => [code, age, ...YEARS.map((year) => rate(year, age))])),
]);
const AGES_ACROSS = joined([
  ['country', 'year', ...AGES],
  ...each((code) => YEARS.map((year) => [code, year, ...AGES.map((age) => rate(year, age))])),
]);
const TFRS = joined([
  ['country', 'year', 'tfr'],
  ...each((code) => YEARS.map((year) => [code, year, tfr(year)])),
]);
const TFRS_ACROSS = joined([
  ['Total fertility rate'],
  ['country', ...YEARS],
  ...CODES.map((code) => [code, ...YEARS.map(tfr)]),
]);

/** A sound table, a change to NLD's rows, and the refusal. */
const FAULTS = {
  'text in a long table': [LONG, /(?<=NLD,2002,30,).*/, 'oops', /line 192: "oops" under "rate"/],
  'text in all its cells': [LONG, /(?<=NLD,\d+,\d+,).*/g, 'oops', /line 142: "oops"/],
  'a negative rate': [LONG, 'NLD,2002,30,', '$&-', /line 192: .* is negative/],
  'an age': [LONG, 'NLD,2002,30', '$&0', /line 192: "300" is not an age/],
  'a year in its last row': [LONG, 'NLD,2004,49', 'NLD,2oo4,49', /line 281: "2oo4" is not a year/],
  'all its years': [LONG, /NLD,2/g, 'NLD,22', /line 142: "22001" is not a year/],
  'a decimal comma': [LONG, 'NLD,2002,30,0.', 'NLD,2002,30,0,', /line 192: 5 cells stand under 4/],
  'a year beside a merged name': [MERGED, 'NLD,2001', 'NLD,2oo1', /line 142: "2oo1" is not a/],
  "text in the HFD's layout": [HFD, /(?<=NLD {2}2002 {2}30 {2}).*/, 'oops', /line 192: "oops"/],
  "a short row in the HFD's layout": [HFD, /(?<=NLD {2}2002 {2}30).*/, '', /line 192: 3 cells/],
  'text under a year': [YEARS_ACROSS, /(?<=NLD,30,)[^,]*/, 'oops', /line 52: "oops" under "2001"/],
  'an age beside years': [YEARS_ACROSS, 'NLD,30', '$&0', /line 52: "300" is not an age/],
  'text under an age': [AGES_ACROSS, /(?<=NLD,2002,)[^,]*/, 'oops', /line 7: "oops" under "15"/],
  'a year beside ages': [AGES_ACROSS, 'NLD,2002', 'NLD,2oo2', /line 7: "2oo2" is not a year/],
  'text for a TFR': [TFRS, /(?<=NLD,2002,).*/, 'oops', /line 7: "oops" under "tfr"/],
  "a TFR's year": [TFRS, 'NLD,2002', 'NLD,2oo2', /line 7: "2oo2" is not a year/],
  'text among TFRs across': [TFRS_ACROSS, /(?<=NLD,)[^,]*/, 'oops', /line 4: "oops" under "2001"/],
};

const contentsOf = (surfaces) =>
  surfaces.map(({ population, rates, source }) => [population, rates, source.notes]);

for (const [name, [sound, from, to, refusal]] of Object.entries(FAULTS)) {
  test(`a fault stops only its population: ${name}`, async (t) => {
    const [ita, , swe] = await readAll(sound);
    const warn = t.mock.method(host, 'onWarning', () => {});
    const faulty = sound.replace(from, to);
    assert.deepEqual(contentsOf(await readAll(faulty)), contentsOf([ita, swe]));
    const warnings = warn.mock.calls.map((call) => call.arguments[0]);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /^Left out NLD: /);
    assert.match(warnings[0], refusal);
    assert.deepEqual((await read(faulty, { population: 'Sweden' })).rates, swe.rates);
    await assert.rejects(read(faulty, { population: 'NLD' }), inputError(refusal));
  });
}

test('a fault in the file of women stops only its population', async (t) => {
  t.mock.method(host, 'onWarning', () => {});
  const exposure = longOf('women', women).replace(/(?<=NLD,2002,30,).*/, 'oops');
  const surfaces = await readAll(longOf('births', births), { exposure });
  assert.deepEqual(
    surfaces.map(({ population }) => population),
    ['ITA', 'SWE'],
  );
});

test('a table that is mostly unreadable, or whose faulty row names nobody, is refused whole', async () => {
  const commas = LONG.replace(/(?<=(?:NLD|SWE),.*)0\.\d+/g, comma);
  await assert.rejects(readAll(commas), inputError(/line 142: 5 cells .* in quotes/));
  const words = LONG.replace(/(?<=(?:NLD|SWE),\d+,\d+,).*/g, 'oops');
  await assert.rejects(readAll(words), inputError(/line 142: "oops"/));
  const nameless = joined([
    ['year', 'age', 'rate', 'country'],
    ...longRows(rate).map(([code, ...rest]) => [...rest, code]),
  ]).replace(/(?<=2002,30,).*NLD/, 'oops,');
  await assert.rejects(readAll(nameless), inputError(/line 192: "oops"/));
});
