import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { load, loadAll, range } from 'lexis-lab';
import { assertClose, inputError } from '../support/assert.js';
import { needsData, realFile } from '../support/real-data.js';
import {
  AGES,
  assertRead,
  births,
  countedRate,
  fileWith,
  folderWith,
  hfdFile,
  jsonStat,
  long,
  openAge,
  perThousand,
  rate,
  women,
  YEARS,
  zipOf,
} from './tables.js';

const ages = range(12, 55);
const SQUARES = 'by calendar year and age (Lexis squares, age in completed years (ACY))';
const TRIANGLES = 'by calendar year, age and birth cohort (Lexis triangles)';
const birthsRR = hfdFile(`Italy, Live births ${SQUARES}`, 'Year Age Total', (y, a) => [
  [openAge(a), births(y, a)],
]);
const exposRR = (options) =>
  hfdFile(
    `Italy, Female population exposure ${SQUARES}`,
    'Year Age Exposure',
    (y, a) => [[a, women(y, a)]],
    options,
  );
// The lower triangle has the count and the upper has twice as much, so that a swap shows.
const halves = (count) => (y, a) => [
  [a, y - a, count(y, a)],
  [a, y - a - 1, 2 * count(y, a)],
];
const triangles = {
  'ITAbirthsTR.txt': hfdFile(`Italy, Live births ${TRIANGLES}`, 'Year Age Cohort Total', (y, a) =>
    a === 12 || a === 55 ? [[openAge(a), '.', 5]] : halves(births)(y, a),
  ),
  'ITAexposTR.txt': hfdFile(
    `Italy, Female population exposure ${TRIANGLES}`,
    'Year Age Cohort Exposure',
    halves(women),
  ),
};

test('HFD: a pair, from either file, from their folder or from a zip', async (t) => {
  const files = {
    'ITAbirthsRR.txt': birthsRR,
    'ITAexposRR.txt': exposRR(),
    'ITAtfrRR.txt': 'Year TFR\n2001 1.2\n',
    'ITAcpfrRR.txt': birthsRR.replace('Total', 'CPFR'),
  };
  const folder = folderWith(t, files);
  const zip = fileWith(
    t,
    zipOf(
      Object.fromEntries(Object.entries(files).map(([name, text]) => [`Files/ITA/${name}`, text])),
    ),
    'ITA.zip',
  );
  for (const source of [
    join(folder, 'ITAbirthsRR.txt'),
    join(folder, 'ITAexposRR.txt'),
    folder,
    zip,
  ]) {
    const surface = await load(source);
    assertRead(surface, countedRate, { ages });
    assert.deepEqual(
      [surface.population, surface.name, surface.source.release],
      ['ITA', 'Italy', '2023-10-12'],
    );
    assert.match(surface.source.credit, /Human Fertility Database/);
  }
});

test('HFD: releases are mixed only on request, and then it is said', async (t) => {
  const folder = folderWith(t, {
    'ITAbirthsRR.txt': birthsRR,
    'ITAexposRR.txt': exposRR({ release: '27/03/2017' }),
  });
  await assert.rejects(load(folder, { needs: 'counts' }), inputError(/the option `exposure`/));
  const surface = await load(join(folder, 'ITAbirthsRR.txt'), {
    exposure: join(folder, 'ITAexposRR.txt'),
  });
  assert.match(surface.source.notes.join(' '), /different releases \(2023-10-12 and 2017-03-27\)/);
});

test('HFD: triangles sum to each shape, and the open ages count once', async (t) => {
  const folder = folderWith(t, triangles);
  const lower = (y, a) => ({ 12: 0, 55: 5 })[a] ?? births(y, a);
  const upper = (y, a) => ({ 12: 5, 55: 0 })[a] ?? 2 * births(y, a);
  const grid = 'births';
  assertRead(await load(folder), (y, a) => lower(y, a) + upper(y, a), { ages, grid });
  assertRead(await load(folder, { shape: 'VV' }), (y, a) => lower(y, a) + upper(y, a - 1), {
    ages: ages.slice(1),
    grid,
  });
  const cohorts = await load(folder, { shape: 'VH' });
  assertRead(cohorts, (y, a) => lower(y, a) + upper(y + 1, a), {
    ages,
    years: YEARS.slice(0, -1),
    grid,
  });
  assertRead(cohorts, (y, a) => women(y, a) + 2 * women(y + 1, a), {
    ages,
    years: YEARS.slice(0, -1),
    grid: 'exposure',
  });
});

test('HFD: VV, VH and birth-order files, with and without titles', async (t) => {
  const untitled = (text) => text.split('\n').slice(2).join('\n');
  const vv = hfdFile('Period fertility rates', 'Year ARDY Cohort ASFR', (y, a) => [
    [openAge(a), y - a, rate(y, a)],
  ]);
  const vh = hfdFile(
    'Cohort fertility rates',
    'Cohort Age ASFR',
    (c, a) => [[openAge(a), c + a > 2004 ? '.' : rate(c + a, a)]],
    { years: range(1940, 1992) },
  );
  const orders = hfdFile('Rates by birth order', 'Year Age ASFR ASFR1 ASFR2 ASFR5p', (y, a) => [
    [openAge(a), rate(y, a), 0.01, 0.02, 0.03],
  ]);
  const counts = hfdFile('Live births by birth order', 'Year Age Total B1 B2 B5p', (y, a) => [
    [openAge(a), births(y, a), 1, 2, 3],
  ]);
  for (const form of [String, untitled]) {
    for (const [name, text, shape] of [
      ['ITAasfrVV.txt', vv, 'VV'],
      ['ITAasfrVH.txt', vh, 'VH'],
      ['ITAasfrRRbo.txt', orders, 'RR'],
    ]) {
      const surface = await load(fileWith(t, form(text), name));
      assert.equal(surface.shape, shape);
      assertRead(surface.since(2001), rate, { ages });
    }
    const folder = folderWith(t, {
      'ITAbirthsRRbo.txt': form(counts),
      'ITAexposRR.txt': form(exposRR()),
    });
    assertRead(await load(join(folder, 'ITAbirthsRRbo.txt')), countedRate, { ages });
  }
  await assert.rejects(
    load(fileWith(t, orders, 'ITAasfrRRbo.txt'), { shape: 'VV' }),
    inputError(/only Lexis triangles/),
  );
});

const EUROSTAT_AGES = [
  'TOTAL',
  'Y10-14',
  ...AGES.flatMap((age) => [`Y${age}`, ...(age % 5 ? [] : [`Y${age}-${age + 4}`])]),
  'Y_GE50',
  'UNK',
];
const eurostatRate = (year, code) =>
  /^Y\d\d$/.test(code) ? rate(Number(year), Number(code.slice(1))) : 0.04;

test('Eurostat: TSV, SDMX-CSV and JSON-stat, gzipped too', async (t) => {
  const rows = (header, row) =>
    long(header, (y, age) => [row(y, age, 'IT', 'Italy'), row(y, age, 'EL', 'Greece')], {
      ages: EUROSTAT_AGES,
    });
  const words = (code) =>
    ({ TOTAL: 'Total', UNK: 'Unknown', Y_GE50: '50 years or over' })[code] ??
    `${code.slice(1).replace(/(\d+)-/, 'From $1 to ')} years`;
  const forms = [
    long(
      `freq,unit,age,agedef,geo\\TIME_PERIOD\t2000 \t${YEARS.join(' \t')} `,
      (geo, age) =>
        `A,NR,${age},COMPLET,${geo}\t: p\t${YEARS.map((y) => `${eurostatRate(y, age)} ${y === 2004 ? 'bp' : ''}`).join('\t')}`,
      { years: ['IT', 'EL'], ages: EUROSTAT_AGES },
    ),
    rows(
      'DATAFLOW,LAST UPDATE,freq,age,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG',
      (y, age, geo) =>
        `ESTAT:DEMO_FRATE(1.0),12/05/25 23:00:00,A,${age},${geo},${y},${eurostatRate(y, age)},`,
    ),
    rows(
      'DATAFLOW,freq,age,geo,TIME_PERIOD,OBS_VALUE',
      (y, age, _, name) =>
        `ESTAT:DEMO_FRATE(1.0),Annual,${words(age)},${name},${y},${eurostatRate(y, age)}`,
    ),
    rows(
      'DATAFLOW,age: Age class,geo: Geopolitical entity,TIME_PERIOD: Time,OBS_VALUE',
      (y, age, geo, name) =>
        `ESTAT:DEMO_FRATE(1.0),${age}: ${words(age)},${geo}: ${name},${y}: ${y},${eurostatRate(y, age)}`,
    ),
    rows(
      'STRUCTURE,age,Age class,geo,Geopolitical entity (reporting),TIME_PERIOD,Time,OBS_VALUE,Observation value',
      (y, age, geo, name) =>
        `dataflow,${age},${words(age)},${geo},${name},${y},,${eurostatRate(y, age)},`,
    ),
    jsonStat(
      'Fertility rates by age',
      { age: EUROSTAT_AGES, geo: ['EL', 'IT'], time: YEARS.map(String) },
      ({ time, age }) => eurostatRate(time, age),
    ),
  ];
  for (const content of [...forms, gzipSync(forms[0])]) {
    const surface = await load(fileWith(t, content), { population: 'GRC' });
    assertRead(surface);
    assert.deepEqual([surface.name, surface.source.credit], ['Greece', 'Eurostat.']);
  }
});

test('Eurostat: rates and women give counts for the years before its births begin', async (t) => {
  const ages = AGES.map((age) => `Y${age}`);
  const cube = (label, years, value, more) =>
    jsonStat(label, { ...more, age: ages, geo: ['IT'], time: years.map(String) }, ({ time, age }) =>
      value(Number(time), Number(age.slice(1))),
    );
  const folder = folderWith(t, {
    'demo_frate.json': cube('Fertility rates by age', YEARS, rate),
    'demo_fasec.json': cube("Live births by mother's age", [2004], births),
    'demo_pjan.json': cube('Population on 1 January', [...YEARS, 2005], women, { sex: ['F'] }),
  });
  const expected = (y, a) => (rate(y, a) * (women(y, a) + women(y + 1, a))) / 2;
  assertRead(await load(folder, { needs: 'counts' }), expected, { grid: 'births' });
});

test('HFC: sources in order of preference, the whole country, single years', async (t) => {
  const line = (region, first, last, age, value, source) =>
    `  USA, ${region}, ., ${first}, ${last}, ${age}, 1, ACY, ${value}, 0.5, ${source}, .`;
  const table = long(
    'Country,Region,Urban,Year1,Year2,Age,AgeInt,AgeDef,   ASFR,   CPFR,   RefCode,Note',
    (y, a) => [
      line('.', y, y, a, y < 2003 ? rate(y, a) : 0.05, 'USA_01'),
      line('3', y, y, a, 0.06, 'USA_01'),
      ...(y < 2003
        ? [line('.', y - 50, y - 46, a, 0.07, 'USA_01')]
        : [line('.', y, y, a, rate(y, a), 'USA_02')]),
    ],
  );
  const path = fileWith(t, table);
  await assert.rejects(load(path), inputError(/USA 2003, age 15 \(RefCode: USA_01, USA_02\)/));
  assertRead(await load(path, { where: { RefCode: ['USA_02', 'USA_01'] } }));
});

test('WPP: estimates only, per 1,000, with births in thousands', async (t) => {
  const header =
    'SortOrder,LocID,Notes,ISO3_code,ISO2_code,LocTypeName,Location,VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,ASFR,PASFR,Births';
  const line = (place, variant, y, a) =>
    `1,${place},2,${variant},${y},${y}.5,${a},${a},1,${perThousand(Math.min(y, 2004), a)},2.5,${births(y, a) / 1000}`;
  const table = long(
    header,
    (y, a) =>
      ['380,,ITA,IT,Country/Area,Italy', '900,,,,World,World'].flatMap((place) =>
        (y > 2004 ? ['Medium', 'High'] : ['Medium']).map((variant) => line(place, variant, y, a)),
      ),
    { years: [...YEARS, 2024, 2100] },
  );
  for (const path of [
    fileWith(t, table),
    fileWith(t, gzipSync(table), 'WPP2024_Fertility_by_Age1.csv.gz'),
  ]) {
    assert.deepEqual(
      (await loadAll(path)).map(({ population }) => population),
      ['ITA', 'World'],
    );
    const surface = await load(path, { population: 'Italy' });
    assertRead(surface);
    assertRead(surface, births, { grid: 'births' });
  }
});

test(
  "the HFD's triangles sum to its own squares",
  needsData('CHEbirthsRR.txt', 'CHEexposRR.txt', 'CHEbirthsTR.txt', 'CHEexposTR.txt'),
  async () => {
    const [squares, summed] = await Promise.all(
      ['RR', 'TR'].map((shape) => load(realFile(`CHEbirths${shape}.txt`))),
    );
    // Each of the three numbers is rounded to two decimals.
    assertClose(summed.births, squares.births, 0.0151);
    assertClose(summed.exposure, squares.exposure, 0.0151);
  },
);
