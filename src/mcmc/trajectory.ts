// The pieces of a Hamiltonian trajectory. Each owns its arrays, so that sampling allocates none.
import { dot } from '../numerics/vectors.js';

/** A position, with the log density and its gradient there. */
export class Point {
  readonly position: Float64Array;
  readonly gradient: Float64Array;
  logDensity: number = -Infinity;

  constructor(dimension: number) {
    this.position = new Float64Array(dimension);
    this.gradient = new Float64Array(dimension);
  }

  copy(other: Point): void {
    this.position.set(other.position);
    this.gradient.set(other.gradient);
    this.logDensity = other.logDensity;
  }
}

/** A momentum p and its velocity M⁻¹p. */
export class Motion {
  readonly momentum: Float64Array;
  readonly velocity: Float64Array;

  constructor(dimension: number) {
    this.momentum = new Float64Array(dimension);
    this.velocity = new Float64Array(dimension);
  }

  copy(other: Motion): void {
    this.momentum.set(other.momentum);
    this.velocity.set(other.velocity);
  }
}

/** A growing end of the trajectory. Carrying M⁻¹∇ along makes one solve a leapfrog step enough. */
export class Tip {
  readonly point: Point;
  readonly motion: Motion;
  readonly acceleration: Float64Array;
  /** M(position − centre), under a Gaussian metric. */
  readonly tension: Float64Array;

  constructor(dimension: number) {
    this.point = new Point(dimension);
    this.motion = new Motion(dimension);
    this.acceleration = new Float64Array(dimension);
    this.tension = new Float64Array(dimension);
  }

  copy(other: Tip): void {
    this.point.copy(other.point);
    this.motion.copy(other.motion);
    this.acceleration.set(other.acceleration);
    this.tension.set(other.tension);
  }

  energy(): number {
    return 0.5 * dot(this.motion.momentum, this.motion.velocity) - this.point.logDensity;
  }
}

/** What the U-turn test needs of a stretch of trajectory. */
export class Stretch {
  private first: Motion;
  private last: Motion;
  private readonly momentumSum: Float64Array;

  constructor(dimension: number) {
    this.first = new Motion(dimension);
    this.last = new Motion(dimension);
    this.momentumSum = new Float64Array(dimension);
  }

  startAt(motion: Motion): void {
    this.first.copy(motion);
    this.last.copy(motion);
    this.momentumSum.set(motion.momentum);
  }

  reverse(): void {
    [this.first, this.last] = [this.last, this.first];
  }

  /** Joins `next` on. False if the whole turns back, or either half does when taken one step on. */
  extend(next: Stretch): boolean {
    const { first, last, momentumSum } = this;
    let wholeStart = 0;
    let wholeEnd = 0;
    let earlyStart = 0;
    let earlyEnd = 0;
    let lateStart = 0;
    let lateEnd = 0;
    for (let i = 0; i < momentumSum.length; i++) {
      const early = momentumSum[i] + next.first.momentum[i];
      const late = last.momentum[i] + next.momentumSum[i];
      const whole = (momentumSum[i] += next.momentumSum[i]);
      wholeStart += whole * first.velocity[i];
      wholeEnd += whole * next.last.velocity[i];
      earlyStart += early * first.velocity[i];
      earlyEnd += early * next.first.velocity[i];
      lateStart += late * last.velocity[i];
      lateEnd += late * next.last.velocity[i];
    }
    last.copy(next.last);
    return Math.min(wholeStart, wholeEnd, earlyStart, earlyEnd, lateStart, lateEnd) > 0;
  }
}
