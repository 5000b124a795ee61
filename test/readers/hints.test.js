// A refusal may suggest options. Following any suggestion that applies must give the right number.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { InputError, range, read, sum } from 'lexis-lab';
import { assertClose } from '../support/assert.js';
import { AGES, GROUPS, joined, long, workbook, YEARS, yearsAcross } from './tables.js';

const YEAR = YEARS.at(-1);
const WOMEN = 10_000;

/** Rates with this TFR in the last year, and a little lower in the years before. */
function schedule(tfr, peak) {
  const bell = (age) => Math.exp(-(((age - peak) / 6.5) ** 2) / 2);
  const total = sum(AGES.map(bell));
  return (year, age) => ((tfr * bell(age)) / total) * (1 - 0.02 * (YEAR - year));
}

const groupMean = (rate, year, from) =>
  sum(range(from, from + 4).map((age) => rate(year, age))) / 5;
const groups = (header, value) =>
  long(header, (y, a) => `${y},${a}-${a + 4},${value(y, a)}`, { ages: GROUPS });
const women = long('year,age,women', (y, a) => `${y},${a},${WOMEN}`);

/**
 * Each kind makes a table that is refused. `truth` gives the share of the TFR that a suggestion
 * promises, or undefined if its condition is false. A kind without one may get no suggestion.
 */
const KINDS = {
  'two sources': (rate) => ({
    table: long('year,age,source,rate', (y, a) => [
      `${y},${a},A,${rate(y, a)}`,
      `${y},${a},B,${0.9 * rate(y, a)}`,
    ]),
    truth: ({ where }) => ({ A: 1, B: 0.9 })[where.source],
  }),
  'two sheets': (rate) => ({
    table: workbook({
      old: yearsAcross({ value: (y, a) => 0.9 * rate(y, a) }),
      new: yearsAcross({ value: rate }),
    }),
    truth: ({ sheet }) => ({ new: 1, old: 0.9 })[sheet],
  }),
  'two definitions of age': (rate) => ({
    table: long('year,age,AgeDef,rate', (y, a) => [
      `${y},${a},ACY,${rate(y, a)}`,
      `${y},${a},ARDY,${0.9 * rate(y, a)}`,
    ]),
    truth: ({ shape }) => ({ RR: 1, VV: 0.9 })[shape],
  }),
  'a year of birth': (rate) => ({
    table: long('year of birth,age,rate', (y, a) => `${y},${a},${rate(y, a)}`),
    truth: (_, when) => (/child/.test(when) ? 1 : undefined),
  }),
  'no year': (rate) => ({
    table: joined([['age', 'rate'], ...AGES.map((age) => [age, rate(YEAR, age)])]),
    truth: () => 1,
  }),
  'two decimal marks': (rate) => ({
    table: long('year;age;rate', (y, a) => {
      const text = (1000 * rate(y, a)).toFixed(a === 30 ? 3 : 2);
      return `${y};${a};${a === 31 ? text.replace('.', ',') : text}`;
    }),
    truth: (_, when) => (/over a thousand/.test(when) ? undefined : 1),
  }),
  'whole rates with no label': (rate) => ({
    table: groups('year,age,value', (y, a) => Math.round(10_000 * groupMean(rate, y, a))),
    truth: (_, when) => (/are rates|per 10,000/.test(when) ? 1 : undefined),
  }),
  'rates per 100': (rate) => ({
    table: long('year,age,rate', (y, a) => `${y},${a},${100 * rate(y, a)}`),
    truth: (_, when) => (/per 100 /.test(when) ? 1 : undefined),
    suits: (tfr) => tfr < 5,
  }),
  'groups that hold sums': (rate) => ({
    table: groups('year,age,rate', (y, a) => 5 * groupMean(rate, y, a)),
    truth: (_, when) => (/sum of five/.test(when) ? 1 : undefined),
    suits: (tfr) => tfr > 1.55 && tfr < 1.95,
  }),
  'a schedule that stops early': (rate) => ({
    table: long('year,age,rate', (y, a) => `${y},${a},${rate(y, a)}`, { ages: range(15, 34) }),
    truth: ({ ages }, when) => {
      assert.match(when, /not the TFR/);
      const totalOver = (some) => sum(some.map((age) => rate(YEAR, age)));
      return totalOver(range(...ages)) / totalOver(AGES);
    },
  }),
  'nothing but projections': (rate) => ({
    table: long('year,age,rate', (y, a) => `${y + 190},${a},${rate(y, a)}`),
    year: YEAR + 190,
    truth: () => 1,
  }),
  'shares of 100': (rate) => ({
    table: groups(
      'year,age,value',
      (y, a) => (500 * groupMean(rate, y, a)) / sum(AGES.map((age) => rate(y, age))),
    ),
  }),
  'shares beside those of unknown age': (rate) => ({
    table: joined([
      ['year', ...GROUPS.map((a) => `${a}-${a + 4}`), 'not stated'],
      ...YEARS.map((y) => [
        y,
        ...GROUPS.map((a) => (400 * groupMean(rate, y, a)) / sum(AGES.map((age) => rate(y, age)))),
        20,
      ]),
    ]),
  }),
  'ages whose labels cannot be read': (rate) => ({
    table: joined(
      yearsAcross({ label: (a) => (a < 23 ? 'young '.repeat(a - 14) : a), value: rate }),
    ),
  }),
  'births within and outside marriage, over all women': (rate) => ({
    table: long('year,age,marital state,births', (y, a) =>
      ['married', 'single'].map(
        (state) => `${y},${a},${state},${Math.round((WOMEN * rate(y, a)) / 2)}`,
      ),
    ),
    options: { exposure: women },
  }),
};

/** The options that a message suggests, each with the words that follow it. */
function suggestions(message) {
  const offered = /: give ((?:\{|the option).*)\.$/.exec(message)?.[1].split(', or ') ?? [];
  return offered.map((phrase) => {
    const [, literal, name, when] = /^(?:(\{.*\})|the option `(\w+)`)(.*)/.exec(phrase);
    const options = name ? { [name]: YEAR } : structuredClone(runInNewContext(`(${literal})`));
    return { options, when };
  });
}

/** Reads a table, and follows every suggestion that applies. Gives how many led to a surface. */
async function follow(kind, tfr, options, share) {
  const result = await read(kind.table, options).catch((error) => error);
  if (!(result instanceof Error)) {
    assert.ok(share, 'The table should have been refused.');
    assertClose(
      result.tfr().at(kind.year ?? YEAR),
      share * tfr,
      0.004 * tfr,
      JSON.stringify(options),
    );
    return 1;
  }
  assert.ok(result instanceof InputError, result);
  const offered = suggestions(result.message);
  assert.ok(offered.length > 0 || !share, `A suggestion led to a dead end: ${result.message}`);
  assert.ok(offered.length === 0 || kind.truth, `No option is right here: ${result.message}`);
  let surfaces = 0;
  for (const { options: more, when } of offered) {
    const promised = kind.truth(more, when);
    if (promised) surfaces += await follow(kind, tfr, { ...options, ...more }, promised);
  }
  return surfaces;
}

for (const [name, make] of Object.entries(KINDS)) {
  test(`every suggestion gives the right TFR: ${name}`, () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 110, max: 450 }),
        fc.integer({ min: 26, max: 31 }),
        async (hundredths, peak) => {
          const tfr = hundredths / 100;
          const kind = make(schedule(tfr, peak));
          fc.pre(kind.suits?.(tfr) ?? true);
          const surfaces = await follow(kind, tfr, { name: 'table', ...kind.options });
          assert.equal(surfaces > 0, kind.truth !== undefined);
        },
      ),
      { seed: 11, numRuns: 12 },
    ));
}
