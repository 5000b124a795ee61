import { range } from '../numerics/vectors.js';

/** An axis that reaches this far has commas between its thousands. One of years never does. */
export const GROUPED_FROM = 10_000;

/** The step of 1, 2 or 5 times a power of ten that cuts a span into about `count` parts. */
function tickStep(span: number, count: number): number {
  const rough = span / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const factor = [50, 10, 2].findIndex((square) => (rough / power) ** 2 >= square);
  return power * ([10, 5, 2][factor] ?? 1);
}

/** The ends of an axis, moved out to round numbers as Vega moves them. */
export function niceEnds(low: number, high: number): [number, number] {
  const outTo = (step: number): [number, number] => [
    Math.floor(low / step) * step,
    Math.ceil(high / step) * step,
  ];
  // The wider span may call for a longer step.
  const [first, last] = outTo(tickStep(high - low, 10));
  return outTo(tickStep(last - first, 10));
}

/** About `count` round numbers from `low` to `high`, each with its label. */
export function ticksOf(low: number, high: number, count: number): [number, string][] {
  const step = tickStep(high - low, count);
  const digits = Math.max(0, -Math.floor(Math.log10(step)));
  const slack = 1e-9;
  const labelOf = (value: number): string =>
    Math.max(-low, high) >= GROUPED_FROM ? value.toLocaleString('en') : value.toFixed(digits);
  return range(Math.ceil(low / step - slack), Math.floor(high / step + slack)).map((i) => [
    i * step,
    labelOf(i * step).replace('-', '−'),
  ]);
}
