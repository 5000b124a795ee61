// Simulates the stand-ins in data/stand-ins from the parameters that fit-stand-ins.js fitted.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { dot, Random, range, sum } from 'lexis-lab';

export const PARAMETERS = new URL('../data/stand-in-parameters.json', import.meta.url);
export const FOLDER = new URL('../data/stand-ins/', import.meta.url);
export const BY_ORDER = new URL('../data/stand-ins-by-order/simulated-USA.csv.gz', import.meta.url);
export const YEARS_BETWEEN_KNOTS = 4;

const AGES = range(12, 55);
/** The standard deviations, on the log scale, of a whole year's shock and of one cell's. */
const PERIOD_SD = 0.012;
const CELL_SD = 0.015;
/** The propensity to give birth at each parity, against the childless: at age 28, and its fall per decade. */
const PARITIES = [
  { ratio: 1, fall: 0 },
  { ratio: 1.8, fall: 0.3 },
  { ratio: 1, fall: 0.7 },
  { ratio: 0.9, fall: 0.7 },
  { ratio: 1.2, fall: 0.6 },
];
/** By this year, the cohorts that began at the first year's ages have nearly finished. */
const FIRST_YEAR_BY_ORDER = 1965;

/** The functions of exact age whose weighted sum is the log rate. */
export function ageBasis(age) {
  const z = (age - 30) / 10;
  return [1, Math.log((age - 10) / 20), z, z ** 2, z ** 3];
}

/** A Catmull–Rom curve through the knots' coefficients. */
function coefficientsIn({ firstYear, schedules }, year) {
  const position = (year - firstYear) / YEARS_BETWEEN_KNOTS;
  const [knot, t] = [Math.floor(position), position % 1];
  const weights = [
    -t * (1 - t) ** 2,
    2 - 5 * t ** 2 + 3 * t ** 3,
    t * (1 + 4 * t - 3 * t ** 2),
    -(t ** 2) * (1 - t),
  ];
  const near = range(knot - 1, knot + 2).map(
    (i) => schedules[Math.max(0, Math.min(i, schedules.length - 1))],
  );
  return schedules[0].map(
    (_, k) =>
      dot(
        weights,
        near.map((schedule) => schedule[k]),
      ) / 2,
  );
}

/** One population's births and exposure by Lexis triangle, as CSV. */
export function simulate(code, parameters) {
  const random = new Random(1, ...Buffer.from(code));
  const lines = [
    'Simulated data for lexis-lab: not observations',
    'population,year,age,cohort,births,exposure',
  ];
  let shock = 0;
  for (const year of range(parameters.firstYear, parameters.lastYear)) {
    const coefficients = coefficientsIn(parameters, year);
    shock = 0.6 * shock + PERIOD_SD * random.normal();
    for (const age of AGES) {
      for (const upper of [0, 1]) {
        const cohort = year - age - upper;
        const exposure = Math.round(
          (parameters.cohortSize / 2) * (1 + 0.12 * Math.sin(cohort / 7)),
        );
        const logRate =
          dot(ageBasis(age + (1 + upper) / 3), coefficients) + shock + CELL_SD * random.normal();
        lines.push(
          [code, year, age, cohort, random.poisson(exposure * Math.exp(logRate)), exposure].join(
            ',',
          ),
        );
      }
    }
  }
  return `${lines.join('\n')}\n`;
}

/** A cell's births by order. `women` has a cohort's shares at each parity, which it moves on. */
function giveBirth(women, age, births, exposure) {
  const weights = PARITIES.map(
    ({ ratio, fall }, parity) => women[parity] * ratio * Math.exp((-fall * (age - 28)) / 10),
  );
  const orders = weights.map((weight) => Math.round((births * weight) / sum(weights)));
  orders[0] = Math.max(0, births - sum(orders.slice(1)));
  orders.slice(0, -1).forEach((count, parity) => {
    women[parity] -= count / exposure;
    women[parity + 1] += count / exposure;
  });
  return orders;
}

/** The same population in Lexis squares, with its births shared out among five orders, as CSV. */
export function simulateByOrder(code, parameters) {
  const [title, , ...triangles] = simulate(code, parameters).trim().split('\n');
  const lines = [title, 'population,year,age,exposure,births,b1,b2,b3,b4,b5p'];
  const cohorts = new Map();
  for (let i = 0; i < triangles.length; i += 2) {
    const [lower, upper] = triangles.slice(i, i + 2).map((line) => line.split(',').map(Number));
    const [, year, age, cohort] = lower;
    const [births, exposure] = [4, 5].map((column) => lower[column] + upper[column]);
    if (!cohorts.has(cohort)) cohorts.set(cohort, [1, 0, 0, 0, 0]);
    const orders = giveBirth(cohorts.get(cohort), age, births, exposure);
    if (year >= FIRST_YEAR_BY_ORDER)
      lines.push([code, year, age, exposure, sum(orders), ...orders].join(','));
  }
  return `${lines.join('\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  mkdirSync(FOLDER, { recursive: true });
  for (const [code, parameters] of Object.entries(
    JSON.parse(readFileSync(PARAMETERS, 'utf8')).populations,
  )) {
    writeFileSync(
      new URL(`simulated-${code}.csv.gz`, FOLDER),
      gzipSync(simulate(code, parameters), { level: 9 }),
    );
    if (code !== 'USA') continue;
    mkdirSync(new URL('.', BY_ORDER), { recursive: true });
    writeFileSync(BY_ORDER, gzipSync(simulateByOrder(code, parameters), { level: 9 }));
  }
}
