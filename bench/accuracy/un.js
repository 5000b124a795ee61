// What the UN forecast in each revision, against pooled from the TFRs of that revision alone.
// Both are scored on the estimates of 2024.
import { mean } from '#lib/numerics/vectors.js';
import { alpha3OfNumber } from '#lib/readers/labels/country-names.js';
import { forecastsFrom, percent, populationsOf, printTable, rowsOf } from './common.js';

const REVISIONS = [2012, 2015, 2017, 2019, 2022];
const LAST_YEAR = 2023;

/**
 * A projected column as years. A period runs from mid-year to mid-year, so its middle lies between
 * two calendar years. A series that is read from periods has that middle in the first of them.
 */
function targetOf(column) {
  const first = Number.parseInt(column);
  return { column, first, years: column.includes('-') ? [first + 2, first + 3] : [first] };
}

function byCountry(revision, file) {
  const rows = rowsOf(`wpp/${revision}/${file}.txt`);
  return new Map(rows.map((row) => [alpha3OfNumber(Number(row.country_code)), row]));
}

async function rowOf(revision, truths) {
  const [median, lower, upper] = ['Med', '80l', '80u'].map((end) =>
    byCountry(revision, `tfrproj${end}`),
  );
  const targets = Object.keys(lower.get('ITA'))
    .filter((column) => /^\d{4}/.test(column))
    .map(targetOf)
    .filter(({ years }) => years.at(-1) <= LAST_YEAR);
  const origin = targets[0].first - 1;
  const known = await populationsOf(`wpp/${revision}/tfr.txt`);
  const scored = known.filter(({ population }) => truths.has(population) && lower.has(population));
  const outcomes = [];
  const options = { horizon: LAST_YEAR - origin };
  for await (const { surface, forecast } of forecastsFrom(scored, known, origin, options)) {
    const { population } = surface;
    const tfr = forecast.tfr();
    for (const { column, years } of targets) {
      const observed = mean(years.map((year) => truths.get(population).at(year)));
      const { mean: point, q10, q90 } = tfr.at(years[0]);
      const theirs = [median, lower, upper].map((table) => Number(table.get(population)[column]));
      outcomes.push({ observed, pooled: [point, q10, q90], UN: theirs });
    }
  }
  const meanOf = (side, of) => mean(outcomes.map((each) => of(each.observed, ...each[side])));
  const scores = {
    MAE: (side) => meanOf(side, (observed, point) => Math.abs(point - observed)).toFixed(3),
    bias: (side) => meanOf(side, (observed, point) => point - observed).toFixed(3),
    'in 80%': (side) =>
      percent(meanOf(side, (observed, _, low, high) => +(low <= observed && observed <= high))),
  };
  const columns = Object.entries(scores).flatMap(([name, score]) =>
    ['pooled', 'UN'].map((side) => [`${side}: ${name}`, score(side)]),
  );
  return { revision, 'data to': origin, countries: scored.length, ...Object.fromEntries(columns) };
}

export const needs = ['wpp/2024', ...REVISIONS.map((revision) => `wpp/${revision}`)];

export async function run() {
  const truths = new Map((await populationsOf('wpp/2024')).map((s) => [s.population, s.tfr()]));
  const rows = [];
  for (const revision of REVISIONS) rows.push(await rowOf(revision, truths));
  printTable(rows);
}
