// Where a chain begins: a random schedule for all cohorts, then Fisher scoring up to a nearby mode.

import { stepUphill } from '../../../numerics/ascent.js';
import type { Random } from '../../../numerics/random.js';
import { dot } from '../../../numerics/vectors.js';
import { COEFFICIENTS } from '../density/dispersion.js';
import type { MixtureTarget } from '../density/log-posterior.js';
import { WALKS } from '../density/schedule.js';
import { averagesOver } from './draw-averages.js';
import { Approximation } from './gaussian-approximation.js';

/** The ranges of a starting schedule's parameters, wide enough for chains to find different modes. */
const START_RANGES = [
  [1.5, 2.5],
  [-1.5, 1.5],
  [48, 60],
  [4, 11],
  [3, 6],
  [3, 6],
];
const TYPICAL_SDS = [0.03, 0.15, 0.25, 0.25, 0.12, 0.08, 1.5];
/** A small φ forgives a poor start. */
const START_BETA = 2;

/** One climb often ends on a foothill, hundreds of log units down, from which no chain escapes. */
const CLIMBS = 3;
const SCORING_STEPS = 60;
/** No coordinate moves further in one step, so that the climb stays near its start. */
const LONGEST_MOVE = 1;
const HALVINGS = 20;

/** One step of Fisher scoring with a line search, in place. False when there is no more to gain. */
function score(target: MixtureTarget, position: Float64Array): boolean {
  const approximation = new Approximation(
    target,
    averagesOver(target, [{ position, scales: target.scales.free }]),
  );
  if (!approximation.update()) return false;
  const gradient = new Float64Array(target.dimension);
  const heightAt = (at: Float64Array): number => target.logDensity(at, gradient);
  const height = heightAt(position);
  const direction = approximation.factor.solve(gradient.slice());
  if (!(dot(direction, gradient) > 0.1)) return false;
  const longest = direction.reduce((largest, move) => Math.max(largest, Math.abs(move)), 0);
  const search = { length: Math.min(1, LONGEST_MOVE / longest), tries: HALVINGS };
  const next = stepUphill(heightAt, { position, height }, direction, search);
  if (!(next.height > height)) return false;
  position.set(next.position);
  return true;
}

function climb(target: MixtureTarget, random: Random): Float64Array {
  const { dimension } = target;
  const schedule = START_RANGES.map(([low, high]) => low + (high - low) * random.uniform());
  const position = Float64Array.from({ length: dimension }, (_, i) =>
    i < dimension - COEFFICIENTS ? schedule[i % WALKS] : START_BETA,
  );
  for (let step = 0; step < SCORING_STEPS; step++) if (!score(target, position)) break;
  return position;
}

/** A starting position: the highest of a few climbs. It sets the target's scales too. */
export function dispersedStart(target: MixtureTarget, random: Random): Float64Array {
  const { scales, dimension } = target;
  scales.set(
    scales.free.map((_, i) => (i <= WALKS ? Math.log(TYPICAL_SDS[i]) + 0.3 * random.normal() : 0)),
  );
  const tops = Array.from({ length: CLIMBS }, () => climb(target, random));
  const heights = tops.map((top) => target.logDensity(top, new Float64Array(dimension)));
  return tops[heights.indexOf(Math.max(...heights))];
}
