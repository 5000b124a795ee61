// What a chain learns about the posterior from some of its own draws.

import { mean, range, variance } from '../../../numerics/vectors.js';
import type { MixtureTarget } from '../density/log-posterior.js';

/** Where a chain is. */
export interface Place {
  position: Float64Array;
  /** The free coordinates of the scales. */
  scales: Float64Array;
}

/** The mean of some places, and what else the approximation needs of them. */
export interface Averages extends Place {
  values: Float64Array;
  /** Root mean squares. */
  slopes: Float64Array;
  /** The band of the data's information. */
  information: Float64Array;
  scaleSds: Float64Array;
}

/** The sd of a scale's free coordinate before any draw, which counts as this many draws. */
const FIRST_SCALE_SD = 0.15;
const FIRST_WEIGHT = 3;

/** The averages over some places. */
export function averagesOver(target: MixtureTarget, places: readonly Place[]): Averages {
  const count = places.length;
  const information = target.walks.newMatrix();
  const [position, values, slopes] = range(1, 3).map(() => new Float64Array(target.dimension));
  for (const place of places) {
    target.addInformation(place.position, information);
    for (let i = 0; i < target.dimension; i++) {
      position[i] += place.position[i] / count;
      values[i] += target.values[i] / count;
      slopes[i] += (target.slopes[i] * target.slopes[i]) / count;
    }
  }
  const scales = Array.from(places[0].scales, (_, i) => places.map((place) => place.scales[i]));
  const spread = (draws: number[]): number => {
    const squares = count > 1 ? (count - 1) * variance(draws) : 0;
    return Math.sqrt((squares + FIRST_WEIGHT * FIRST_SCALE_SD ** 2) / (count - 1 + FIRST_WEIGHT));
  };
  return {
    position,
    values,
    slopes: slopes.map(Math.sqrt),
    information: information.values.map((total) => total / count),
    scales: Float64Array.from(scales, mean),
    scaleSds: Float64Array.from(scales, spread),
  };
}
