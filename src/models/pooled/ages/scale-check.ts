import { DEGREES_OF_FREEDOM } from '../parameters.js';

/** Newton's method on the log of the correction: its longest step, and the step that ends it. */
const STEP = { longest: 0.4, last: 0.03 };
const MOST_STEPS = 6;

/** Past errors beside the variances that the error model gives them. */
export class ScaleCheck {
  /** Four numbers an error: its weight, its square, and the variances of its signal and noise. */
  private readonly values: number[] = [];

  add(weight: number, error: number, signal: number, noise: number): void {
    this.values.push(weight, error * error, signal, noise);
  }

  /** The factor on the signal's sd at which the errors have the scale of a Student-t. */
  correction(): number {
    const { values } = this;
    const nu = DEGREES_OF_FREEDOM;
    let factor = 1;
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      let score = 0;
      let slope = Number.MIN_VALUE;
      for (let at = 0; at < values.length; at += 4) {
        const weight = values[at];
        const square = values[at + 1];
        const signal = nu * factor * factor * values[at + 2];
        const inverse = 1 / (signal + nu * values[at + 3] + square);
        score += weight * ((nu + 1) * square * inverse - 1);
        slope += weight * 2 * (nu + 1) * square * signal * inverse * inverse;
      }
      const step = Math.max(-STEP.longest, Math.min(STEP.longest, score / slope));
      factor *= Math.exp(step);
      if (Math.abs(step) < STEP.last) break;
    }
    return factor;
  }
}
