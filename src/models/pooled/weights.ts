/** The spells of time that are held out in turn, to measure the errors. */
export const FOLDS = 5;

/** The spell that the `n`th of `count` examples is in, when they come oldest first. */
export function foldOf(n: number, count: number): number {
  return Math.floor((FOLDS * n) / count);
}

/** Weights that halve every `halfLife` years back from the last example. */
export function recencyWeights(examples: readonly { year: number }[], halfLife: number): number[] {
  const latest = examples[examples.length - 1].year;
  return examples.map(({ year }) => 0.5 ** ((latest - year) / halfLife));
}

/** The place of `x` on a line through `knots`: the knot below it, and its share of the way to the next. */
export function between(knots: readonly number[], x: number): { knot: number; share: number } {
  let knot = 0;
  while (knot < knots.length - 2 && x > knots[knot + 1]) knot++;
  const share = (x - knots[knot]) / (knots[knot + 1] - knots[knot]);
  return { knot, share: Math.min(1, Math.max(0, share)) };
}
