import assert from 'node:assert/strict';
import { test } from 'node:test';
import { host } from '#lib/core/host.js';
import { mean } from '#lib/numerics/vectors.js';
import { load, loadAll, range, read, readAll } from 'lexis-lab';
import { assertClose, inputError } from '../support/assert.js';
import { lexisLab } from '../support/cli.js';
import { tfrTable } from '../support/un-files.js';
import { folderWith, long, rate } from './tables.js';

const YEARS = range(2015, 2020);
const TFRS = [1.85, 1.812, 1.78, 1.76, 1.7, 1.66];
const down = (header, row) => [header, ...YEARS.flatMap((y, i) => row(y, TFRS[i]))].join('\n');
const across = (factor = 1) => TFRS.map((tfr) => tfr * factor).join(',');

/** The table, and the population that has the TFRs. */
const LAYOUTS = {
  'two columns': [down('year,tfr', (y, v) => `${y},${v}`)],
  'decimal commas': [
    down('Jahr;Zusammengefasste Geburtenziffer', (y, v) => `${y};${v}`.replace('.', ',')),
  ],
  'among other measures': [
    down('Year,Births,Crude birth rate,TFR,Adjusted TFR', (y, v) => `${y},9000,9.1,${v},1.9`),
  ],
  'per 1,000 women': [down('Year,Total fertility rate', (y, v) => `${y},${Math.round(1000 * v)}`)],
  'under a title': [`Total fertility rate\n\n${down('Year,Value', (y, v) => `${y},${v}`)}`],
  'a column for each country': [
    `Total fertility rate\n${down('Year,Norway,Sweden', (y, v) => `${y},1.5,${v}`)}`,
    'SWE',
  ],
  'regions across': [
    `Total fertility rate\n${down('Year,North,South', (y, v) => `${y},1.5,${v}`)}`,
    'South',
  ],
  "the UN's indicators": [
    down('LocID,ISO3_code,Location,Variant,Time,MedianAgePop,Births,TFR', (y, v) =>
      [y, y + 9].map((year) => `752,SWE,Sweden,Medium,${year},39,110.5,${v}`),
    ),
  ],
  'codes across': [
    `Total fertility rate\n${down('Year,NO,SE', (y, v) => `${y},1.5,${v}`)}`,
    'Sweden',
  ],
  'beside labels of places': [
    down('country,income,year,tfr', (y, v) => `Sweden,Upper middle,${y},${v}`),
  ],
  'countries in the headings': [
    down('year,tfr_Norway,tfr_Sweden', (y, v) => `${y},1.5,${v}`),
    'SWE',
  ],
  'countries under no heading': [
    `Children per woman\n,${YEARS}\nNorway,${across(2)}\nSweden,${across()}`,
    'SWE',
  ],
  'one row among others': [
    `Indicator,${YEARS}\nCrude birth rate,${across(5)}\nTotal fertility rate,${across()}`,
  ],
  'the World Bank': [
    `"Data Source","World Development Indicators",\n\n"Last Updated Date","2024-10-14",\n\n"Country Name","Country Code","Indicator Name","Indicator Code",${YEARS},2021,\n` +
      ['Norway","NOR', 'Sweden","SWE']
        .flatMap((place) => [
          `"${place}","Fertility rate, total (births per woman)","SP.DYN.TFRT.IN",${across()},"",`,
          `"${place}","Wanted fertility rate (births per woman)","SP.DYN.WFRT",${across(0.5)},"",`,
        ])
        .join('\n'),
    'Sweden',
  ],
  'Our World in Data': [
    down('Entity,Code,Year,"Fertility rate (period), historical"', (y, v) => [
      `Europe,,${y},1.5`,
      `Sweden,SWE,${y},${v}`,
    ]),
    'Sweden',
  ],
  'Our World in Data, with projections': [
    down(
      'Entity,Code,Year,Fertility rate - Sex: all - Age: all - Variant: estimates,Fertility rate - Sex: all - Age: all - Variant: medium',
      (y, v) => [`Sweden,SWE,${y},${v},`, `Sweden,SWE,${y + 6},,1.5`],
    ),
    'Sweden',
  ],
  Eurostat: [
    `freq,indic_de,geo\\TIME_PERIOD\t${YEARS.join('\t')}\nA,TOTFERRT,NO\t${TFRS.join('\t')}\nA,TOTFERRT,SE\t${TFRS.join(' p\t')}`,
    'Sweden',
  ],
  'the HFD': [
    `Period total fertility rates\nLast modified: 01/02/2023\n${down('Code Year TFR TFR40', (y, v) => [`NOR ${y} 1.5 1.4`, `SWE ${y} ${v} 1.4`])}`,
    'SWE',
  ],
};

for (const [layout, [text, population]] of Object.entries(LAYOUTS)) {
  test(`TFRs are read: ${layout}`, async () => {
    const surface = await read(text, { name: 'table.csv', population });
    assert.equal(surface.source.tfrOnly, true);
    assert.deepEqual(surface.years, YEARS);
    assertClose(surface.rates, TFRS, 1e-12);
  });
}

/** Tables with numbers of a TFR's size, and the file's name. */
const OTHERS = {
  'no label': [down('year,value', (y, v) => `${y},${v}`)],
  'births by year': [down('year,births', (y, v) => `${y},${1000 * v}`), 'tfr.csv'],
  'crude birth rates': [down('year,crude birth rate', (y, v) => `${y},${5 * v}`), 'tfr.csv'],
  'a title of birth rates': [
    `Birth rate\n${down('year,value', (y, v) => `${y},${5 * v}`)}`,
    'tfr.csv',
  ],
  'an unknown measure': [down('year,gdp', (y, v) => `${y},${v}`), 'tfr.csv'],
  'one age group in the heading': [down('year,fertility rate 45-49', (y, v) => `${y},${v}`)],
  'one age group in the title': [
    `Women aged 45-49\n${down('year,fertility rate', (y, v) => `${y},${v}`)}`,
  ],
  'one age in the title': [
    `Women aged 45\n${down('year,births per woman', (y, v) => `${y},${v}`)}`,
  ],
  'the size of a rate at one age': [down('year,fertility rate', (y, v) => `${y},${v / 10}`)],
  'teenagers in the name': [down('year,fertility rate', (y, v) => `${y},${v}`), 'teen-births.csv'],
  'one age in a column': [down('year,age,fertility rate', (y, v) => `${y},45,${v}`)],
  'a rate per 1,000 women': [down('year,fertility rate', (y, v) => `${y},${30 * v}`)],
  cohorts: [down('cohort,tfr', (y, v) => `${y - 50},${v}`)],
  'adjusted TFRs': [down('Year adjTFR', (y, v) => `${y} ${v}`), 'SWEadjtfrRR.txt'],
  'a row of another indicator': [`Indicator,${YEARS}\nCrude birth rate,${across(5)}`, 'tfr.csv'],
  "the UN's projections": [tfrTable(), 'tfrprojMed.txt'],
  "the UN's sex ratios": [tfrTable(), 'sexRatio.txt'],
};

for (const [what, [text, name = 'table.csv']] of Object.entries(OTHERS)) {
  test(`these are not taken for TFRs: ${what}`, () =>
    assert.rejects(readAll(text, { name }), inputError(/./)));
}

test('gaps stay missing, and a slip is refused by line', async () => {
  const { rates } = await read('year,tfr\n2000,1.5\n2001,\n2002,0\n2004,1.4\n2005,..');
  assert.deepEqual([...rates], [1.5, NaN, NaN, NaN, 1.4]);
  await assert.rejects(
    read('year,tfr\n2000,1.5\n2001,15.1\n2002,1.4'),
    inputError(/line 3: 15\.1\d* children per woman in 2001 is not a plausible TFR/),
  );
  await assert.rejects(
    read('year,tfr\n2000,1.5\n2001,1.x\n2002,1.4'),
    inputError(/line 3: "1\.x"/),
  );
  await assert.rejects(
    read('year,tfr\n2000,1.5\n2000,1.4'),
    inputError(/lines 2 and 3: the cell 2000 is/),
  );
  await assert.rejects(
    read(LAYOUTS['two columns'][0], { needs: 'counts' }),
    inputError(/only TFRs/),
  );
});

test("the UN's TFRs alone are of countries, and periods are interpolated and marked", async (t) => {
  t.mock.method(host, 'onWarning', () => {});
  const all = await readAll(tfrTable(['2000-2005', '2005-2010']), { name: 'tfr.txt' });
  assert.deepEqual(
    all.map(({ population }) => population),
    ['NER', 'NGA', 'ITA', 'GBR', 'FSM'],
  );
  const [{ years, rates, source }] = all;
  assert.deepEqual([years, source.tfrOnly, source.interpolated], [range(2000, 2009), true, true]);
  assertClose([mean(rates.slice(0, 5)), mean(rates.slice(5))], [7, 6.99], 1e-12);
});

test('in a folder, TFRs alone serve only where there is no series with ages', async (t) => {
  const folder = folderWith(t, {
    'rates.csv': long('code,year,age,rate', (y, a) => `SWE,${y},${a},${rate(y, a)}`),
    'wide.csv': LAYOUTS['a column for each country'][0],
    'tfr.csv': LAYOUTS['two columns'][0],
  });
  const fileOf = async (population) => (await load(folder, { population })).source.name;
  assert.deepEqual([await fileOf('Sweden'), await fileOf('Norway')], ['rates.csv', 'wide.csv']);
  assert.equal((await loadAll(folder)).length, 1);
  await assert.rejects(fileOf('Denmark'), inputError(/no population "Denmark"/));
});

test('data show prints TFRs in a form that is read again', async (t) => {
  const cwd = folderWith(t, { 'mine.csv': 'Year,TFR\n2000-2004,2\n2005-2009,1.5' });
  const { stdout, stderr } = await lexisLab(['data', 'show', 'mine.csv'], { cwd });
  assert.match(stdout, /^population,year,tfr,interpolated\r?\nmine,2000,2\.\d+,true/i);
  assert.match(stderr, /2000–2009, TFRs only/);
  t.mock.method(host, 'onWarning', () => {});
  const again = await read(stdout);
  assert.deepEqual([again.lastYear, again.source.interpolated], [2009, true]);
});
