// One step of Hamiltonian dynamics: the leapfrog, or its split form under a Gaussian metric.
import type { GaussianMetric, Metric } from './metric.js';
import type { Target } from './target.js';
import type { Tip } from './trajectory.js';

function isGaussian(metric: Metric): metric is GaussianMetric {
  return 'centre' in metric;
}

/** Completes a tip whose point and momentum are set. */
export function prepare({ point, motion, acceleration, tension }: Tip, metric: Metric): void {
  motion.velocity.set(motion.momentum);
  metric.solve(motion.velocity);
  acceleration.set(point.gradient);
  metric.solve(acceleration);
  if (!isGaussian(metric)) return;
  for (let i = 0; i < tension.length; i++) tension[i] = point.position[i] - metric.centre[i];
  metric.multiply(tension);
}

function kick({ point, motion, acceleration }: Tip, time: number): void {
  const { gradient } = point;
  const { momentum, velocity } = motion;
  for (let i = 0; i < momentum.length; i++) {
    momentum[i] += time * gradient[i];
    velocity[i] += time * acceleration[i];
  }
}

function drift({ point: { position }, motion: { velocity } }: Tip, time: number): void {
  for (let i = 0; i < position.length; i++) position[i] += time * velocity[i];
}

/** A kick by the part of the force that the Gaussian does not explain. */
function kickByRest(tip: Tip, time: number, centre: Float64Array): void {
  const { acceleration, tension } = tip;
  const { position, gradient } = tip.point;
  const { momentum, velocity } = tip.motion;
  for (let i = 0; i < momentum.length; i++) {
    momentum[i] += time * (gradient[i] + tension[i]);
    velocity[i] += time * (acceleration[i] + position[i] - centre[i]);
  }
}

/** The exact motion in the Gaussian: a rotation about its centre. */
function rotate(
  { point: { position }, motion, tension }: Tip,
  time: number,
  centre: Float64Array,
): void {
  const { momentum, velocity } = motion;
  const cos = Math.cos(time);
  const sin = Math.sin(time);
  for (let i = 0; i < position.length; i++) {
    const offset = position[i] - centre[i];
    const pull = tension[i];
    position[i] = centre[i] + cos * offset + sin * velocity[i];
    velocity[i] = cos * velocity[i] - sin * offset;
    tension[i] = cos * pull + sin * momentum[i];
    momentum[i] = cos * momentum[i] - sin * pull;
  }
}

function measure({ point, acceleration }: Tip, target: Target, metric: Metric): void {
  point.logDensity = target.logDensity(point.position, point.gradient);
  acceleration.set(point.gradient);
  metric.solve(acceleration);
}

/** Moves a tip on by `step`, which is negative to go back in time. */
export function advance(tip: Tip, step: number, target: Target, metric: Metric): void {
  if (isGaussian(metric)) {
    kickByRest(tip, step / 2, metric.centre);
    rotate(tip, step, metric.centre);
    measure(tip, target, metric);
    kickByRest(tip, step / 2, metric.centre);
  } else {
    kick(tip, step / 2);
    drift(tip, step);
    measure(tip, target, metric);
    kick(tip, step / 2);
  }
}
