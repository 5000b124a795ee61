const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

/** A point of a function of one number, with its value there. */
export interface ScalarMinimum {
  readonly x: number;
  readonly value: number;
}

/**
 * A local minimum of `f` between two bounds, to within about `tolerance`, by Brent's method:
 * parabolic steps where they are safe, golden sections otherwise. NaN counts as infinite.
 */
export function minimiseScalar(
  f: (x: number) => number,
  lower: number,
  upper: number,
  tolerance = 1e-8,
): ScalarMinimum {
  const at = (x: number): ScalarMinimum => {
    const value = f(x);
    return { x, value: Number.isNaN(value) ? Infinity : value };
  };
  let best = at(lower + GOLDEN_SECTION * (upper - lower));
  let [second, third] = [best, best];
  let [step, earlierStep] = [0, 0];
  for (;;) {
    const middle = (lower + upper) / 2;
    const least = 1e-8 * Math.abs(best.x) + tolerance / 3;
    if (!(Math.abs(best.x - middle) > 2 * least - (upper - lower) / 2)) return best;

    const jump = vertexOffset(best, second, third);
    const margin = Math.min(best.x + jump - lower, upper - best.x - jump);
    if (Math.abs(earlierStep) > Math.max(least, 2 * Math.abs(jump)) && margin > 0) {
      earlierStep = step;
      step = margin > 2 * least ? jump : best.x < middle ? least : -least;
    } else {
      earlierStep = (best.x < middle ? upper : lower) - best.x;
      step = GOLDEN_SECTION * earlierStep;
    }
    const trial = at(best.x + (step < 0 ? Math.min(step, -least) : Math.max(step, least)));
    if (trial.value <= best.value) {
      if (trial.x < best.x) upper = best.x;
      else lower = best.x;
      [best, second, third] = [trial, best, second];
    } else {
      if (trial.x < best.x) lower = trial.x;
      else upper = trial.x;
      if (trial.value <= second.value || second === best) [second, third] = [trial, second];
      else if (trial.value <= third.value || third === best || third === second) third = trial;
    }
  }
}

/** How far from `a` the parabola through three points turns. Not finite if there is none. */
function vertexOffset(a: ScalarMinimum, b: ScalarMinimum, c: ScalarMinimum): number {
  const r = (a.x - b.x) * (a.value - c.value);
  const q = (a.x - c.x) * (a.value - b.value);
  return ((a.x - b.x) * r - (a.x - c.x) * q) / (2 * (q - r));
}
