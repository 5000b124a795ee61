/**
 * The B-splines of some degree on ascending knots, at `x`, by the recurrence of Cox and de Boor.
 * There are `knots.length − degree − 1` of them, as in R's `splineDesign` with `ord = degree + 1`.
 */
export function bSplines(knots: readonly number[], x: number, degree: number = 3): number[] {
  let values: number[] = knots.slice(1).map((next, i) => (knots[i] <= x && x < next ? 1 : 0));
  for (let order = 1; order <= degree; order++) {
    const ramps = values.map((value, i) =>
      value === 0 ? 0 : (x - knots[i]) / (knots[i + order] - knots[i]),
    );
    const lower = values;
    values = lower.slice(1).map((next, i) => ramps[i] * lower[i] + (1 - ramps[i + 1]) * next);
  }
  return values;
}
