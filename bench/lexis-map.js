// The paper's MAP with standard errors beside the general banded solve and a dense one; then the
// other ways of fitting it, and Schmertmann et al. Times are CPU times.
import { lexisMap, load, quantile, range, schmertmann, Surface, Table } from 'lexis-lab';
import { densePosterior } from '../test/models/lexis-map/dense.js';

async function milliseconds(work, repeats) {
  const times = [];
  for (let i = 0; i < repeats; i++) {
    const before = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(before);
    times.push((user + system) / 1000);
  }
  return { 'first, ms': times[0], 'median, ms': quantile(times, 0.5) };
}

const swiss = (await load('CHE', { file: 'asfrRR.txt', standIn: true })).until(2008);
const paper = { preset: 'paper' };
const solve = (surface, options) => async () => (await lexisMap(options).fit(surface)).mapSurface();
const withRates = (rates, firstYear = swiss.firstYear) =>
  new Surface({ ...swiss.toData(), firstYear, rates, births: undefined, exposure: undefined });
const gap = withRates(swiss.rates.with(swiss.index(1990, 30), NaN));
const long = withRates(
  range(1, 15).flatMap(() => [...swiss.since(1949).rates]),
  1109,
);
// A dense solve of the paper's 4,945 unknowns would take many minutes, so it gets 400.
const small = swiss.since(1999).withAges(20, 39);
const smallModel = { ...paper, forecastYears: 10 };
const auto = { noise: 'auto', trendWeight: 'auto', shapeWeight: 'auto' };
const forecast = (model) => async () => (await model.fit(swiss)).forecast();

const CASES = {
  'paper: MAP and standard errors': [solve(swiss, paper), 21],
  'paper, one cell missing (banded)': [solve(gap, paper), 5],
  'paper, ten times the years': [solve(long, { ...paper, window: 1000, forecastYears: 150 }), 5],
  '400 unknowns': [solve(small, smallModel), 21],
  '400 unknowns, dense': [() => densePosterior(small, lexisMap(smallModel).settings, 10), 1],
  'paper, weights by marginal likelihood': [solve(swiss, { ...paper, ...auto }), 3],
  'default: fit': [() => lexisMap().fit(swiss), 3],
  'default: fit and 1,000 draws of 30 years': [forecast(lexisMap()), 3],
  'schmertmann: fit and 1,000 draws of 30 years': [forecast(schmertmann()), 3],
  'paper, non-negative': [() => lexisMap({ ...paper, nonNegative: true }).fit(swiss), 1],
};

const rows = [];
for (const [name, [work, repeats]] of Object.entries(CASES)) {
  rows.push({ case: name, ...(await milliseconds(work, repeats)) });
}
const ratio = (a, b) => (rows[a]['median, ms'] / rows[b]['median, ms']).toFixed(1);
const notes = [
  `The banded solve takes ${ratio(1, 0)} times as long as the split one.`,
  `The dense solve takes ${ratio(4, 3)} times as long as the split one, at 400 unknowns.`,
  `Ten times the years take ${ratio(2, 0)} times as long.`,
];
console.log(String(new Table(rows, { caption: `Lexis MAP: ${swiss.label}, to 2008`, notes })));
