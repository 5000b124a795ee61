// Fits the few parameters from which make-stand-ins.js simulates. It needs the real data folder.
import { writeFileSync } from 'node:fs';
import { BandedMatrix, dot, load, mean, range } from 'lexis-lab';
import { ageBasis, PARAMETERS, YEARS_BETWEEN_KNOTS } from './make-stand-ins.js';

const POPULATIONS = ['CHE', 'FRATNP', 'GBRTENW', 'ITA', 'NLD', 'SWE', 'USA'];

/** Poisson regression of a schedule on the age basis, by Fisher scoring. */
function fitSchedule(ages, rates) {
  const basis = ages.map((age) => ageBasis(age + 0.5));
  const indices = basis[0].map((_, i) => i);
  let logRates = rates.map((rate) => Math.log(rate + 1e-5));
  let coefficients;
  for (let step = 0; step < 30; step++) {
    const information = new BandedMatrix(indices.length, indices.length - 1);
    const target = new Float64Array(indices.length);
    basis.forEach((row, i) => {
      const weight = Math.exp(logRates[i]);
      information.addOuter(indices, row, weight);
      row.forEach((value, k) => (target[k] += value * (weight * logRates[i] + rates[i] - weight)));
    });
    coefficients = information.cholesky().solve(target);
    logRates = basis.map((row) => dot(row, coefficients));
  }
  return Array.from(coefficients, (value) => Number(value.toFixed(3)));
}

function knots(first, last) {
  const count = Math.ceil((last - first) / YEARS_BETWEEN_KNOTS);
  return range(0, count).map((i) => first + i * YEARS_BETWEEN_KNOTS);
}

async function fitPopulation(code) {
  const surface = await load(code);
  const { exposure } = await load(code, { needs: 'counts' });
  const { firstYear, lastYear, ages } = surface;
  const schedules = knots(firstYear, lastYear).map((knot) => {
    const near = surface.years.filter((year) => Math.abs(year - Math.min(knot, lastYear)) <= 1);
    return fitSchedule(
      ages,
      ages.map((age) => mean(near.map((year) => surface.rate(year, age)))),
    );
  });
  return { firstYear, lastYear, cohortSize: Number(mean(exposure).toPrecision(2)), schedules };
}

const lines = [];
for (const code of POPULATIONS)
  lines.push(`    "${code}": ${JSON.stringify(await fitPopulation(code))}`);
const credit = `Fitted to data from the ${(await load('ITA')).source.credit}`;
writeFileSync(
  PARAMETERS,
  `{\n  "formatVersion": 1,\n  "credit": ${JSON.stringify(credit)},\n  "populations": {\n${lines.join(',\n')}\n  }\n}\n`,
);
