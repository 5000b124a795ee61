import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { host } from '#lib/core/host.js';
import { load, loadAll } from 'lexis-lab';
import { inputError } from '../support/assert.js';
import {
  AGES,
  assertRead,
  births,
  comma,
  fileWith,
  GROUPS,
  hfdFile,
  joined,
  jsonStat,
  long,
  openAge,
  PLAIN,
  rate,
  transposed,
  women,
  workbook,
  YEARS,
  yearsAcross,
  zipOf,
} from './tables.js';

const SEED = {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 250),
};
const TEXTS = [
  PLAIN,
  joined(yearsAcross(), ';'),
  joined(transposed(yearsAcross({ ages: GROUPS, label: (age) => `${age}-${age + 4}` })), '\t'),
  long(
    'code,year,age,sex,births,women',
    (y, a) => `ITA,${y},${a},F,${births(y, a)},${women(y, a)}`,
  ),
  hfdFile(
    'Rates (Lexis triangles)',
    'Year Age Cohort ASFR',
    (y, a) => [0, 1].map((upper) => [openAge(a), y - a - upper, rate(y, a)]),
    { years: [2001, 2002] },
  ),
  jsonStat('Fertility rates', { age: AGES.map((age) => `Y${age}`), time: ['2001'] }, ({ age }) =>
    rate(2001, Number(age.slice(1))),
  ),
];
const ARCHIVES = [gzipSync(PLAIN), zipOf({ 'a.csv': PLAIN }), workbook({ Sheet1: yearsAcross() })];
const PIECES = [
  '',
  ',',
  ';',
  '\t',
  ' ',
  '\n',
  '\r',
  '"',
  '-',
  '+',
  '.',
  '0',
  '9',
  '1e999',
  '1e308',
  '2020',
  '3999',
  '0-125',
  'Total',
  'age',
  'year',
  'cohort',
  '__proto__',
  '\0',
  '\x1b',
  'é',
  '{',
  '[]',
  'null',
];

/** Asserts that a file gives sound surfaces or a one-line refusal. */
async function assertSurfaceOrRefusal(path, content) {
  writeFileSync(path, content);
  const surfaces = await loadAll(path).catch(
    (error) => inputError(/^\P{Cc}{20,900}$/u)(error) && undefined,
  );
  if (!surfaces) return;
  assert.ok(surfaces.length > 0);
  for (const { rates } of surfaces)
    assert.ok(rates.every((value) => Number.isNaN(value) || (value >= 0 && value < Infinity)));
}

const edits = (piece) =>
  fc.array(fc.tuple(fc.oneof(fc.nat(120), fc.nat(6000)), fc.oneof(fc.nat(3), fc.nat(400)), piece), {
    minLength: 1,
    maxLength: 4,
  });

function edited(original, changes) {
  let bytes = Buffer.from(original);
  for (const [place, length, piece] of changes) {
    const at = place % (bytes.length + 1);
    bytes = Buffer.concat([bytes.subarray(0, at), Buffer.from(piece), bytes.subarray(at + length)]);
  }
  return bytes;
}

const INPUTS = {
  'damaged tables': fc
    .tuple(fc.constantFrom(...TEXTS), edits(fc.constantFrom(...PIECES)))
    .map((parts) => edited(...parts)),
  'damaged archives': fc
    .tuple(
      fc.constantFrom(...ARCHIVES),
      fc.nat(6000),
      fc.uint8Array({ minLength: 1, maxLength: 4 }),
    )
    .map(([bytes, at, piece]) => edited(bytes, [[at, piece.length, piece]])),
  'random cells': fc
    .array(
      fc.array(fc.constantFrom(...PIECES, '15', '20', '25', '0.1', '2021', 'rate'), {
        maxLength: 6,
      }),
      { maxLength: 10 },
    )
    .map((rows) => joined(rows)),
  'random bytes and JSON': fc.oneof(fc.uint8Array({ maxLength: 200 }), fc.json()),
};

for (const [name, inputs] of Object.entries(INPUTS)) {
  test(`${name} give a surface or a clear error`, async (t) => {
    t.mock.method(host, 'onWarning', () => {});
    const path = fileWith(t, '');
    await fc.assert(
      fc.asyncProperty(inputs, (content) => assertSurfaceOrRefusal(path, content)),
      { ...SEED, endOnFailure: true },
    );
  });
}

test('any mix of layouts and conventions gives the same rates', async (t) => {
  const path = fileWith(t, '');
  const styles = fc.record({
    layout: fc.constantFrom('long', 'years', 'ages'),
    separator: fc.constantFrom(',', ';', '\t', '|'),
    per: fc.constantFrom(1, 1000, 10_000),
    decimalComma: fc.boolean(),
    quoted: fc.boolean(),
    words: fc.constantFrom(
      ['year', 'age', ''],
      ['Année', 'Âge', ' ans'],
      ['Jahr', 'Alter', ' Jahre'],
      ['rok', 'wiek', ' lat'],
    ),
    title: fc.constantFrom(
      '',
      'Table 2\n',
      'Fertility, by age, 2001-2004\nUpdated: 12/03/2005\n\n',
    ),
    notes: fc.constantFrom('', '\nSource: a register, 2005\n1) Provisional.\n'),
    encoding: fc.constantFrom('utf8', 'utf16le', 'latin1'),
  });
  const property = fc.asyncProperty(
    styles,
    async ({ layout, separator, per, decimalComma, quoted, words, title, notes, encoding }) => {
      const value = (y, a) =>
        (decimalComma ? comma : String)(Number((per * rate(y, a)).toFixed(5)));
      const label = (age) => age + words[2];
      const rows = {
        long: () => [
          [words[0], words[1], 'value'],
          ...YEARS.flatMap((y) => AGES.map((a) => [y, label(a), value(y, a)])),
        ],
        years: () => yearsAcross({ corner: words[1], label, value }),
        ages: () => transposed(yearsAcross({ corner: words[0], label, value })),
      }[layout]();
      const cells = rows.map((row) =>
        row.map((cell) => (quoted || String(cell).includes(separator) ? `"${cell}"` : cell)),
      );
      writeFileSync(path, title + joined(cells, separator) + notes, encoding);
      assertRead(await load(path));
    },
  );
  await fc.assert(property, SEED);
});
