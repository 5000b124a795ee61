// The model written out with dense matrices, as an oracle for small grids.
import { CholeskyDecomposition, inverse, Matrix, SingularValueDecomposition } from 'ml-matrix';

const eye = (size) => Matrix.eye(size);
const fill = (rows, columns, entry) =>
  new Matrix(
    Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => +entry(i, j))),
  );
const gram = (matrix) => matrix.transpose().mmul(matrix);

/** The mean of each age's last five values, over the largest such mean. */
function profileOf(values, ages) {
  const levels = Array.from({ length: ages }, (_, a) => {
    const recent = values.filter((value, i) => i % ages === a && value >= 0).slice(-5);
    return recent.reduce((total, value) => total + value) / recent.length;
  });
  return levels.map((level) => level / Math.max(...levels));
}

/** w₃Q₃: the residuals of a regression on the year, over the variance of each age's observed values. */
function linePrecision(values, ages, years, weight) {
  const design = fill(years, 2, (t, power) => t ** power);
  const residual = eye(years).sub(design.mmul(inverse(gram(design))).mmul(design.transpose()));
  const weights = Array.from({ length: ages }, (_, a) => {
    const seen = values.filter((value, i) => i % ages === a && value >= 0);
    return weight / Math.max(1e-6, Matrix.rowVector(seen).variance('row')[0]);
  });
  return residual.kroneckerProduct(Matrix.diag(weights));
}

/** w₁Q₁ + w₂Q₂ + w₃Q₃. A shape prior needs complete data here. */
function trendPrecision(values, ages, years, profile, settings) {
  const { ageCarry, cohortCarry, ageSmoothing: rho, ageScaling } = settings;
  const step = (lag) => fill(years - 2, years, (t, s) => (s === t + 2 - lag) - (s === t + 1 - lag));
  const carry = fill(
    ages,
    ages,
    (a, b) => ageCarry * (a === b) + cohortCarry * (b === Math.max(0, a - 1)),
  );
  const unscale = Matrix.diag(profile.map((level) => 1 / Math.max(0.02, level ** ageScaling)));
  const correlation = fill(ages, ages, (a, b) => rho ** Math.abs(a - b));
  const whiten = inverse(new CholeskyDecomposition(correlation).lowerTriangularMatrix);
  const twice = whiten.mmul(whiten);
  const bends = step(0)
    .kroneckerProduct(twice.mmul(unscale))
    .sub(step(1).kroneckerProduct(twice.mmul(carry).mmul(unscale)));
  const precision = gram(bends).mul(settings.trendWeight);
  if (settings.lineWeight > 0)
    precision.add(linePrecision(values, ages, years, settings.lineWeight));
  if (settings.shapeWeight === 0) return precision;
  const schedules = Matrix.from1DArray(values.length / ages, ages, values);
  const { rightSingularVectors } = new SingularValueDecomposition(schedules, {
    autoTranspose: true,
  });
  const usual = rightSingularVectors.subMatrix(0, ages - 1, 0, settings.components - 1);
  const residual = eye(ages).sub(usual.mmul(usual.transpose()));
  return precision.add(eye(years).kroneckerProduct(residual).mul(settings.shapeWeight));
}

/** The prior precision of the trend and shocks, and the matrix that turns those into cells. */
function priorOf(surface, settings, years, startPrecision) {
  const ages = surface.ages.length;
  const values = Array.from(surface.rates, settings.scale === 'root' ? Math.sqrt : Number);
  const profile = profileOf(values, ages);
  const cells = years * ages;
  const size = cells + (settings.shock > 0 ? years : 0);
  const precision = Matrix.zeros(size, size);
  precision.setSubMatrix(trendPrecision(values, ages, years, profile, settings), 0, 0);
  for (let i = 0; i < 2 * ages; i++) precision.set(i, i, precision.get(i, i) + startPrecision);
  if (settings.shock > 0) {
    const news = fill(
      years,
      years,
      (t, s) => (t === s) - settings.shockPersistence * (s === t - 1),
    );
    precision.setSubMatrix(gram(news).div(settings.shock ** 2), cells, cells);
  }
  const read = fill(cells, size, (i, j) =>
    j < cells ? i === j : (j - cells === Math.floor(i / ages)) * profile[i % ages],
  );
  const seen = values.flatMap((value, i) => (value >= 0 ? [i] : []));
  const data = Matrix.columnVector(seen.map((i) => values[i]));
  return { precision, read, observe: read.subMatrixRow(seen), data };
}

/** The mean and covariance of all cells: equations 8 and 9. */
export function densePosterior(surface, settings, futureYears) {
  const years = surface.years.length + futureYears;
  const { precision, read, observe, data } = priorOf(surface, settings, years, 0);
  const omega = inverse(precision.add(gram(observe).div(settings.noise ** 2)));
  const mode = omega.mmul(observe.transpose().mmul(data)).div(settings.noise ** 2);
  return { mean: read.mmul(mode).to1DArray(), covariance: read.mmul(omega).mmul(read.transpose()) };
}

/** ln p(f), less a constant, from the data's own covariance under the prior. */
export function denseEvidence(surface, settings) {
  const { precision, observe, data } = priorOf(surface, settings, surface.years.length, 1);
  const spread = observe.mmul(inverse(precision)).mmul(observe.transpose());
  spread.add(eye(data.rows).mul(settings.noise ** 2));
  const cholesky = new CholeskyDecomposition(spread.add(spread.transpose()).div(2));
  const logRoots = cholesky.lowerTriangularMatrix.diag().map(Math.log);
  return -logRoots.reduce((a, b) => a + b) - data.dot(cholesky.solve(data)) / 2;
}
