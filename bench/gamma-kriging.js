// The gamma-kriging model on Italy, on Sweden's long series and on ten times Italy's cells, each
// in a process of its own; then its kriging beside a dense solve of the same equations.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import {
  BandedMatrix,
  dot,
  gammaKriging,
  gneitingVariogram,
  krigeAhead,
  krigeLeavingOneOut,
  load,
  range,
  sum,
  Surface,
  Table,
} from 'lexis-lab';

const paper = { preset: 'paper' };
const loadItaly = async () =>
  (await load('ITA', { file: 'asfrRR.txt', standIn: true })).withAges(13, 50).until(2004);
const loadSweden = () => load('SWE', { standIn: true });

/** Italy's years played forwards and backwards in turn, ending forwards. */
async function lengthened(times) {
  const italy = await loadItaly();
  const years = range(1, times).flatMap((k) =>
    (times - k) % 2 === 0 ? italy.years : italy.years.toReversed(),
  );
  const rates = years.flatMap((year) => italy.schedule(year));
  return new Surface({ ...italy.toData(), firstYear: 2005 - years.length, rates });
}

const CASES = {
  'Italy, paper': [loadItaly, paper, 8],
  'Italy, paper, cross-validated too': [loadItaly, { ...paper, variogram: 'fitted' }, 8, true],
  'Italy, default': [loadItaly, {}, 30],
  'Sweden, default': [loadSweden, {}, 30],
  'Sweden, every year': [loadSweden, { window: 'all' }, 30],
  'Italy × 10, paper': [() => lengthened(10), paper, 8],
  'Italy × 10, default': [() => lengthened(10), {}, 30],
};

async function timed(work) {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return { result, seconds: (user + system) / 1e6 };
}

async function measure([loadSurface, options, horizon, crossValidate]) {
  const surface = await loadSurface();
  const { result: fit, seconds } = await timed(async () => {
    const fit = await gammaKriging(options).fit(surface);
    fit.forecast({ horizon });
    if (crossValidate) krigeLeavingOneOut(fit.residuals, fit.variogram.parameters);
    return fit;
  });
  return {
    data: surface.label,
    'years used': fit.residuals.length,
    horizon,
    'CPU seconds': seconds,
    'peak MB': Math.round(process.resourceUsage().maxRSS / 1024),
  };
}

/** Ordinary kriging of the next row, by one Cholesky factorisation of every cell's covariance. */
function denseKriging(field, model) {
  const width = field[0].length;
  const values = Float64Array.from(field.flat());
  const byLag = range(0, field.length).map((t) =>
    field[0].map((_, s) => model.nugget + model.sill - gneitingVariogram(model, s, t)),
  );
  const covariance = (i, j) =>
    byLag[Math.floor(i / width) - Math.floor(j / width)][Math.abs((i % width) - (j % width))];
  const matrix = new BandedMatrix(values.length, values.length - 1);
  for (let i = 0; i < values.length; i++) {
    for (let j = 0; j <= i; j++) matrix.add(i, j, covariance(i, j));
  }
  const factor = matrix.cholesky();
  const ones = factor.solve(values.map(() => 1));
  const level = dot(ones, values) / sum(ones);
  const weights = factor.solve(values.map((value) => value - level));
  return field[0].map(
    (_, s) => level + sum(weights.map((weight, j) => weight * covariance(values.length + s, j))),
  );
}

async function besideDense() {
  const { residuals, variogram } = await gammaKriging(paper).fit(await loadItaly());
  const ours = await timed(() => krigeAhead(residuals, variogram.parameters, 1).mean[0]);
  const dense = await timed(() => denseKriging(residuals, variogram.parameters));
  return {
    'CPU seconds': ours.seconds,
    'dense solve': dense.seconds,
    'times faster': dense.seconds / ours.seconds,
    'largest difference': Math.max(...dense.result.map((x, s) => Math.abs(x - ours.result[s]))),
  };
}

const [chosen] = process.argv.slice(2);
if (chosen) {
  console.log(JSON.stringify(await measure(CASES[chosen])));
} else {
  const rows = Object.keys(CASES).map((name) => ({
    case: name,
    ...JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), name])),
  }));
  for (const row of rows) row['× the first'] = row['CPU seconds'] / rows[0]['CPU seconds'];
  console.log(String(new Table(rows, { caption: 'A fit and a forecast of 1,000 draws' })));
  console.log(String(new Table([await besideDense()], { caption: "\nKriging Italy's residuals" })));
}
