// Simulates the stand-ins in data/stand-ins from the parameters that fit-stand-ins.js fitted.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { dot, Random, range } from 'lexis-lab';

export const PARAMETERS = new URL('../data/stand-in-parameters.json', import.meta.url);
export const FOLDER = new URL('../data/stand-ins/', import.meta.url);
export const YEARS_BETWEEN_KNOTS = 4;

const AGES = range(12, 55);
/** The standard deviations, on the log scale, of a whole year's shock and of one cell's. */
const PERIOD_SD = 0.012;
const CELL_SD = 0.015;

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

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  mkdirSync(FOLDER, { recursive: true });
  for (const [code, parameters] of Object.entries(
    JSON.parse(readFileSync(PARAMETERS, 'utf8')).populations,
  )) {
    writeFileSync(
      new URL(`simulated-${code}.csv.gz`, FOLDER),
      gzipSync(simulate(code, parameters), { level: 9 }),
    );
  }
}
