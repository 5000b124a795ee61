// Invented tables in the layouts that statistical offices publish. Each has a known TFR.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { load, mean, range } from 'lexis-lab';
import { assertClose, inputError } from '../support/assert.js';
import { lexisLab, scratchFolder } from '../support/cli.js';

const sample = (name) => fileURLToPath(new URL(`fixtures/offices/${name}`, import.meta.url));

/** Each case is a file, its TFR in 2021 and the options that it needs. */
const READ = [
  ['01-fips-codes.csv', 1.1625, { population: 'South Korea' }],
  ['01-fips-codes.csv', 1.1625, { population: 'KOR' }],
  ['01-fips-codes.csv', 1.3415, { population: 'Spain' }],
  ['02-broken-headings.csv', 1.521],
  ['02-year-with-footnote.csv', 1.521],
  ['04-age-inside-label.csv', 1.521, { population: 'Northmark' }],
  [
    '04-age-inside-label.csv',
    1.521,
    { population: 'Northmark', columns: { age: 'Characteristics' } },
  ],
  ['05-korean-two-headers.csv', 1.029, { population: '전국' }],
  ['06-spaced-dashes.csv', 1.521],
  ['08-coded-ages-wide.csv', 1.521],
  ['08-coded-ages-long.csv', 1.521],
  ['08-coded-ages-long.csv', 1.521, { columns: { age: 'variable' } }],
  ['10-geo-time-births.csv', 1.1631, { exposure: '10-geo-time-women.csv', population: 'Spain' }],
  [
    '10-geo-time-births.csv',
    1.1631,
    { exposure: '10-geo-time-women.csv', where: { 'GEO/TIME': 'Spain' } },
  ],
  ['11-dated-headers-births.csv', 1.075, { exposure: '11-dated-headers-women.csv' }],
  ['12-ages-among-series.csv', 1.521],
  ['13-projections-included.csv', 1.521],
  ['15-rates-titled-population.csv', 2.147],
  ['15-rates-titled-births.csv', 1.521],
  ['16-one-empty-old-age.csv', 1.4316],
  ['17-second-block.csv', 1.521],
  ['18-pc-axis.px', 1.521],
  ['19-counts-beside-rates.xlsx', 1.521],
];

for (const [name, tfr, options = {}] of READ) {
  test(`${name} with ${JSON.stringify(options)}`, async () => {
    const exposure = options.exposure && sample(options.exposure);
    const surface = await load(sample(name), { ...options, exposure });
    assertClose(surface.tfr().at(2021), tfr, 0.001);
  });
}

test('a year written as 2e3 is 2000', async () => {
  const surface = await load(sample('07-year-as-2e3.csv'));
  assertClose(surface.tfr().at(2007), 1.521, 0.001);
  assert.ok(surface.tfr().at(2000) > 1);
});

test('five-year periods keep their means, and are marked as interpolated', async () => {
  const file = sample('09-five-year-periods.csv');
  const surface = await load(file);
  assertClose(mean(range(2015, 2019).map((year) => surface.tfr().at(year))), 2.5855, 0.001);
  assert.match(surface.label, /interpolated/);
  const { stdout, stderr } = await lexisLab(['data', 'show', file]);
  assert.match(stdout, /^population,.*,interpolated\n/);
  assert.match(stderr, /Warning: Single years were interpolated/);
});

test('shares and conditional rates are refused by name, whatever option is given', async () => {
  const any = [
    {},
    { per: 100 },
    { per: 1 },
    { values: 'rates' },
    { values: 'births' },
    { ages: [20, 39] },
  ];
  for (const options of any) {
    await assert.rejects(
      load(sample('03-percentASFR.txt'), options),
      inputError(/shares that sum to 100/),
    );
    for (const where of [undefined, { heading: 'm1x' }])
      await assert.rejects(
        load(sample('14-NMKmi.txt'), { ...options, where }),
        inputError(/conditional rates/),
      );
  }
});

test('ages that leave out a part of fertility are kept with a warning', async () => {
  const { source } = await load(sample('02-broken-headings.csv'), { ages: [20, 40] });
  assert.match(source.warnings.join(), /Only ages 20–40 .* hold 9\d% of its fertility/);
});

const forecast = (t, name, ...flags) =>
  lexisLab(['forecast', sample(name), '--model', 'freeze', '--out', scratchFolder(t), ...flags]);

test('projections are left out with a warning, unless the jump-off asks for them', async (t) => {
  const present = new Date().getFullYear();
  const usual = await forecast(t, '13-projections-included.csv');
  assert.match(usual.stderr, new RegExp(`Warning: The years ${present + 1}–2060 .* were left out`));
  assert.match(usual.stdout, new RegExp(`children per woman in ${present}`));
  const asked = await forecast(t, '13-projections-included.csv', '--jump-off', '2055');
  assert.match(asked.stderr, /are projections, but are taken as data/);
  assert.match(asked.stdout, /children per woman in 2055/);
});

test('an empty cell at an old age does not make the summary quote a year long past', async (t) => {
  const { stdout, stderr } = await forecast(t, '16-one-empty-old-age.csv');
  assert.match(stdout, /1\.43 children per woman in 2021/);
  assert.match(stderr, /Empty cells at ages with almost no births/);
});

test('--explain says what became years, ages and values, and what was left out', async () => {
  const explained = async (name, ...flags) =>
    (await lexisLab(['data', 'show', sample(name), '--explain', ...flags])).stdout;
  const long = await explained('04-age-inside-label.csv', '--population', 'Northmark');
  assert.match(long, /Column 1, "REF_DATE", gives the years/);
  assert.match(long, /"Characteristics", gives the ages: .* as 15–19/);
  assert.match(long, /"VALUE", has numbers/);
  assert.match(long, /Line \d+ was left out, as it has no age or year: "Crude birth rate/);
  assert.match(long, /The sums over age agree with "Total fertility rate/);
  assert.match(await explained('03-percentASFR.txt'), /gives the ages/);
});
