import { InputError, requireWhole } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import type { Random } from '../../numerics/random.js';
import { dot, range, sum } from '../../numerics/vectors.js';
import { predictors, type VectorPredictor } from './block-levinson.js';
import { MirrorPart } from './mirror.js';
import { gneitingVariogram, widthOf, type Gneiting, type SpaceTimeField } from './variogram.js';

// Ordinary kriging from every cell of a field, exactly. The covariance Σ of a full grid is block
// Toeplitz, so a recursion over time replaces its factorisation: the work grows with the square of
// the number of rows, not the cube, and the memory in proportion.

/** The kriged continuation of a field. Each grid has one row for each step ahead. */
export interface KrigedRows {
  /** The kriged value of each cell. */
  mean: Float64Array[];
  /** The kriging standard deviations. */
  sd(): Float64Array[];
  /** One draw of the whole continuation, given the field. */
  draw(random: Random): Float64Array[];
}

function zeroRows(count: number, width: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(width));
}

function requireAdmissible(model: Gneiting): void {
  const { nugget, sill, a, c, alpha, tau, gamma, beta } = model;
  const scales =
    nugget > 0 && [sill, a, c].every((x) => x >= 0) && nugget + sill + a + c < Infinity;
  const powers = [alpha, gamma].every((x) => x > 0 && x <= 1) && beta >= 0 && beta <= 1;
  if (scales && powers && tau >= 0.5) return;
  throw new InputError(
    `${JSON.stringify(model)} is not a variogram to krige with: give nugget > 0; sill, a and c ≥ 0; alpha and gamma in (0, 1]; beta in [0, 1]; tau ≥ 0.5.`,
  );
}

/** One mirror part of the field y, and of a field of ones, followed through time. */
class PartialField {
  readonly values: Float64Array[];
  readonly ones: Float64Array[];
  readonly steps: Generator<VectorPredictor>;

  constructor(
    readonly part: MirrorPart,
    field: SpaceTimeField,
    model: Gneiting,
    horizon: number,
  ) {
    const distances = range(0, field[0].length - 1);
    const variance = model.nugget + model.sill;
    this.values = field.map((row) => part.fold(row));
    this.ones = field.map(() => part.fold(distances.map(() => 1)));
    this.steps = predictors(
      range(0, field.length + horizon - 1).map((lag) =>
        part.foldCovariance(distances.map((d) => variance - gneitingVariogram(model, d, lag))),
      ),
    );
  }

  /** The standardised errors with which `predictor` foresees its row of y, and of the ones. */
  errors(predictor: VectorPredictor): Float64Array[] {
    const t = predictor.weights.length;
    return [this.values, this.ones].map((rows) => {
      const foreseen = predictor.addPrediction(new Float64Array(this.part.size), rows.slice(0, t));
      return predictor.errorFactor.solveLower(rows[t].map((value, i) => value - foreseen[i]));
    });
  }
}

function partsOf(field: SpaceTimeField, model: Gneiting, horizon: number): PartialField[] {
  requireAdmissible(model);
  return MirrorPart.both(widthOf(field)).map(
    (part) => new PartialField(part, field, model, horizon),
  );
}

/** The errors of the coming rows that follow from standard normal shocks, which they overwrite. */
function propagate(ahead: readonly VectorPredictor[], shocks: Float64Array[]): Float64Array[] {
  const errors: Float64Array[] = [];
  ahead.forEach((predictor, h) => {
    errors.push(predictor.addPrediction(predictor.errorFactor.multiplyLower(shocks[h]), errors));
  });
  return errors;
}

/** The variances of those errors, summed over each shock's effect. */
function errorVariances(ahead: readonly VectorPredictor[], size: number): Float64Array[] {
  const variances = zeroRows(ahead.length, size);
  for (let start = 0; start < ahead.length; start++) {
    for (let k = 0; k < size; k++) {
      const shocks = zeroRows(ahead.length - start, size);
      shocks[0][k] = 1;
      propagate(ahead.slice(start), shocks).forEach((effects, h) => {
        for (let i = 0; i < size; i++) variances[start + h][i] += effects[i] ** 2;
      });
    }
  }
  return variances;
}

/** Predicts the next `horizon` rows of a field by ordinary kriging from all of its cells. */
export function krigeAhead(field: SpaceTimeField, model: Gneiting, horizon: number): KrigedRows {
  requireWhole('horizon', horizon, 1, LIMITS.horizon);
  const parts = partsOf(field, model, horizon);
  const grid = (): Float64Array[] => zeroRows(horizon, field[0].length);
  // Simple kriging of y and of the ones; then 1′Σ⁻¹y and 1′Σ⁻¹1, which give the unknown level.
  const [ofValues, ofOnes] = [grid(), grid()];
  let [weighted, precision] = [0, 0];
  const futures = parts.map((partial) => {
    const { part, values, ones } = partial;
    const ahead: VectorPredictor[] = [];
    for (const predictor of partial.steps) {
      if (predictor.weights.length < field.length) {
        const [valueErrors, oneErrors] = partial.errors(predictor);
        weighted += dot(oneErrors, valueErrors);
        precision += dot(oneErrors, oneErrors);
        continue;
      }
      for (const rows of [values, ones]) {
        rows.push(predictor.addPrediction(new Float64Array(part.size), rows));
      }
      ahead.push(predictor.shortened(ahead.length));
    }
    part.addTo(ofValues, values.slice(field.length));
    part.addTo(ofOnes, ones.slice(field.length));
    return { part, ahead };
  });
  const around = (level: number): Float64Array[] =>
    ofValues.map((row, h) => row.map((value, i) => value + level * (1 - ofOnes[h][i])));

  return {
    mean: around(weighted / precision),
    sd() {
      const variances = ofOnes.map((row) => row.map((value) => (1 - value) ** 2 / precision));
      for (const { part, ahead } of futures) {
        part.addDiagonalTo(variances, errorVariances(ahead, part.size));
      }
      return variances.map((row) => row.map(Math.sqrt));
    },
    draw(random) {
      const rows = around(weighted / precision + random.normal() / Math.sqrt(precision));
      for (const { part, ahead } of futures) {
        const shocks = ahead.map(() => random.normals(part.size));
        part.addTo(rows, propagate(ahead, shocks));
      }
      return rows;
    },
  };
}

/** Σ⁻¹y, Σ⁻¹1 and the diagonal of Σ⁻¹ for one part, summed over the rows of Σ's inverse factor. */
function inverseProducts(partial: PartialField): Float64Array[][] {
  const { size } = partial.part;
  const [ofValues, ofOnes, diagonal] = [0, 1, 2].map(() => zeroRows(partial.values.length, size));
  const column = new Float64Array(size);
  for (const predictor of partial.steps) {
    const [valueErrors, oneErrors] = partial.errors(predictor);
    const now = predictor.weights.length;
    for (let t = 0; t <= now; t++) {
      for (let k = 0; k < size; k++) {
        for (let i = 0; i < size; i++) {
          column[i] = t === now ? Number(i === k) : -predictor.weights[now - 1 - t][i * size + k];
        }
        predictor.errorFactor.solveLower(column);
        ofValues[t][k] += dot(column, valueErrors);
        ofOnes[t][k] += dot(column, oneErrors);
        diagonal[t][k] += dot(column, column);
      }
    }
  }
  return [ofValues, ofOnes, diagonal];
}

/** Each cell of a field as ordinary kriging predicts it from all the others, in closed form. */
export function krigeLeavingOneOut(field: SpaceTimeField, model: Gneiting): Float64Array[] {
  const parts = partsOf(field, model, 0);
  if (field.length * field[0].length < 2) {
    throw new InputError('The field has one cell, so none is left to krige from: give more.');
  }
  const [ofValues, ofOnes, diagonal] = [0, 1, 2].map(() => zeroRows(field.length, field[0].length));
  for (const partial of parts) {
    const folded = inverseProducts(partial);
    partial.part.addTo(ofValues, folded[0]);
    partial.part.addTo(ofOnes, folded[1]);
    partial.part.addDiagonalTo(diagonal, folded[2]);
  }
  const precision = sum(ofOnes.map(sum));
  const level = sum(ofValues.map(sum)) / precision;
  return ofOnes.map((row, t) =>
    row.map((weight, i) => {
      const error = (ofValues[t][i] - level * weight) / (diagonal[t][i] - weight ** 2 / precision);
      return field[t][i] - error;
    }),
  );
}
