import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ageLabel, parseAge } from '#lib/readers/labels/ages.js';
import { readNumber } from '#lib/readers/labels/numbers.js';
import { quantityNamed } from '#lib/readers/labels/vocabulary.js';
import { parseYear } from '#lib/readers/labels/years.js';
import { hfdCodeOf, knownIdentity } from '#lib/readers/populations.js';

/** Asserts that `read` gives each key for each of its labels, which "|" parts. */
function assertMeanings(read, meanings) {
  const cases = Object.entries(meanings).flatMap(([meaning, labels]) =>
    labels.split('|').map((label) => [label, meaning]),
  );
  assert.deepEqual(
    cases
      .filter(([label, meaning]) => String(read(label)) !== meaning)
      .map(([label]) => [label, read(label)]),
    [],
  );
}

test('age labels', () => {
  assertMeanings((label) => parseAge(label) && ageLabel(parseAge(label)), {
    15: '15|15.0|15.5|Y15|X15|age_15|Age 15|15 anni|15 ans|15 años|15 Jahre|15-Jährige|15 Jahre alt|15 år|15 jaar|15 lat|15 let|15 лет|15 éves|15 years old|15*|15 (a)|15¹|15 1)|015|15 bis unter 16 Jahre|15 v.',
    '14 and under':
      '<15|< 15|≤14|<=14|14-|-14|–14|under 15|Less than 15 years|14 and under|14 or younger|Y_LT15|Y_LE14|moins de 15 ans|14 ans ou moins|meno di 15 anni|fino a 14 anni|unter 15 Jahre|14 und jünger|Menos de 15 años|jonger dan 15 jaar|alle 15|poniżej 15|14 lat i mniej|моложе 15|0-14',
    '50+':
      '50+|50 +|50-|≥50|>=50|>49|Y_GE50|50 and over|50 years or over|over 49|50 ans ou plus|plus de 49 ans|50 anni e più|50 e oltre|50 Jahre und älter|50 und mehr|50 y más años|50 jaar of ouder|50+ år|50 lat i więcej|50 a více|50 и старше|50plus',
    '15–19':
      '15-19|15–19|15 - 19|15 to 19|Y15-19|Y15T19|X15.19|age_15_19|[15,20)|(14,19]|From 15 to 19 years|De 15 a 19 años|15 à 19 ans|15 bis unter 20|15-19 anni',
    '10–14': 'Oct-14',
    undefined:
      'Total|TOTAL|UNK|Unknown|All ages|Total 15-49|TFR (15-49)|Mean age|2020|15.25|0.15|1) provisional|19-15|Source: table 12, 2020|',
  });
});

test('year labels', () => {
  assertMeanings((label) => parseYear(label)?.year, {
    2020: '2020|2020.0|X2020|_2020|y2020|rate_2020|2020p|2020 (p)|2020*|2020¹|2020 1)|2020 [note 3]|2020JJ00|2020 [YR2020]|2,020|2020-01-01|31.12.2020|2020/21|Jahr 2020|1 January 2020',
    undefined: '20|20200|Total|0.2020|2020Q1|2020M01|2020-03|',
  });
  assertMeanings((label) => !!parseYear(label).provisional, {
    true: '2020p|2020 (p)|2020*|2020 (provisoire)|2020 vorläufig',
    false: '2020|X2020',
  });
  assertMeanings((label) => !!parseYear(label).until, {
    true: '1950-1955|1950–54',
    false: '2019/20|1999-00',
  });
});

test('numbers', () => {
  assertMeanings((text) => readNumber(text)?.value, {
    1234.5:
      "1234.5|1234,5|1,234.5|1.234,5|1 234,5|1\u00a0234,5|1\u202f234.5|1'234.5|1.2345e3|1,2345E+03|1234.5 bp|1234.5*|1234.5 (e)|+1234.5",
    1234567: '1,234,567|1.234.567|1 234 567',
    0.05: '.05|,05|5%|0.050',
    '-0.05': '-0.05|−0,05',
    NaN: '|.|..|...|…|:|: p|NA|n/a|NaN|<NA>|#N/A|x|[x]|.a|<5',
    undefined: 'abc|1.2.3|12,34,5|1O|0x10|Infinity|(12)|1 2|12-15',
  });
  assertMeanings((text) => readNumber(text).doubtful, {
    '.': '1.234|123.456',
    ',': '12,345',
    undefined: '0.123|1234.567|1.23',
  });
});

test('titles say what the numbers are', () => {
  assertMeanings(quantityNamed, {
    rates:
      'ASFR|Live births per 1,000 women|Taux de fécondité pour 10 000 femmes|Tassi specifici di fecondità|Lebendgeborene je 1 000 Frauen|Geburtenziffern|Tasas de fecundidad|demo_frate',
    births:
      "Live births by mother's age and birth order|Nati vivi|Naissances|Lebendgeborene|Urodzenia żywe|Levande födda|Fertility statistics: births",
    exposure:
      'Female population exposure by age and birth cohort|Popolazione femminile|Bevölkerung|PopFemale|Women',
    undefined: 'value|Table 1|birth order',
  });
});

test('populations by code and by name', () => {
  assertMeanings(knownIdentity, {
    ITA: 'ITA|it|Italy|Italia|Italien',
    GBR: 'UK|GB|GBR_NP|United Kingdom',
    GRC: 'EL|GR',
    GBRTENW: 'England & Wales',
    undefined: '../x|<script>|constructor',
  });
  assertMeanings(hfdCodeOf, { FRATNP: 'FR|France', GBR_NP: 'UK', JPN: 'Japan', GRC: 'Greece' });
});
