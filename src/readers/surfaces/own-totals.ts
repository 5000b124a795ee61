// Checks a reading against the TFR or the total that the file itself gives.
import { InputError } from '../../core/errors.js';
import { formatValue } from '../../core/table.js';
import { quoted } from '../../core/text.js';
import { quantile } from '../../numerics/vectors.js';
import type { SummaryKind } from '../labels/ages.js';
import type { LoadOptions } from '../options.js';
import { valuesOf, yearOfCell, type Slice } from '../tables/slice.js';
import type { Remarks } from './extras.js';
import type { Holding, Layer } from './layers.js';

/** Offices add up single ages or groups, and rounded or unrounded rates, so small gaps are usual. */
const USUAL_GAP = 0.03;
/** A typical gap beyond this shows a wrong unit, a wrong series or missing ages. */
const LARGEST_GAP = 0.2;
/** The women that a TFR may be given for. A total that is written 1.234 may be 1,234. */
const SCALES = { tfr: [1, 100, 1000, 10_000], total: [1, 1000, 0.001] };
/** The women that rates may be given for. Five times as many make groups of sums into means. */
const UNITS = [1, 100, 1000, 10_000, 100_000].flatMap((per) => [per, 5 * per]);

/** One year's figure as the file states it, beside the one that its ages give. */
interface Pair {
  year: number;
  stated: number;
  found: number;
  line: number;
}

const gapOf = ({ stated, found }: Pair): number => found / stated - 1;
const typicalGap = (pairs: readonly Pair[]): number => quantile(pairs.map(gapOf), 0.5);

/** Whether any of some slices has a year that a summary has. */
function shareYears(slices: readonly Slice[], summary: Slice): boolean {
  const years = new Set(summary.cells.map(yearOfCell));
  return slices.some(({ cells }) => cells.some((cell) => years.has(yearOfCell(cell))));
}

/** The summaries that are of the layer's series, and not of another one or of a part of it. */
function summariesOf(
  { dataset, slices }: Holding,
  layer: Layer,
  kind: SummaryKind,
  { where }: LoadOptions,
): Slice[] {
  const all = dataset.summaries.get(layer.slices[0].population) ?? [];
  const isOfLayer = (own: Slice, heading: string, label: string): boolean => {
    // A label that no row of ages has, such as a unit, belongs to the summary.
    if (!valuesOf(layer.slices, heading).has(label))
      return !where && !valuesOf(slices, heading).has(label);
    // Labels such as sources may follow one another, but those that share a year are parts.
    const others = layer.slices.filter(({ labels }) => labels.get(heading) !== label);
    return !shareYears(others, own);
  };
  return all.filter(
    (own) =>
      own.summary!.kind === kind &&
      !!own.periods === layer.interpolated &&
      [...own.labels].every(([heading, label]) => isOfLayer(own, heading, label)),
  );
}

function pairsOf(
  { cells, values, lines }: Slice,
  sums: ReadonlyMap<number, number>,
  scale: number,
): Pair[] {
  return cells
    .map((cell, i) => ({
      year: yearOfCell(cell),
      stated: values[i] / scale,
      found: sums.get(yearOfCell(cell))!,
      line: lines[i],
    }))
    .filter(({ found }) => found > 0);
}

const isTfr = (pairs: readonly Pair[]): boolean => {
  const typical = quantile(
    pairs.map(({ stated }) => stated),
    0.5,
  );
  return typical >= 0.4 && typical <= 10;
};

/** The number of women that a layer's numbers are rates for, if the file's own TFR settles that. */
export function unitByTfr(
  holding: Holding,
  layer: Layer,
  options: LoadOptions,
): number | undefined {
  const series = summariesOf(holding, layer, 'tfr', options).flatMap((summary) => [
    pairsOf(summary, layer.sums, 1),
    // A TFR of 6,000 could be per 1,000 women or per 10,000, so it settles nothing.
    pairsOf(summary, layer.sums, 1000).filter(({ stated }) => stated < 4),
  ]);
  const fits = (pairs: readonly Pair[], per: number): boolean =>
    pairs.every((pair) => Math.abs(gapOf({ ...pair, found: pair.found / per })) < 2 * USUAL_GAP);
  const units = layer.split ? UNITS : UNITS.filter((_, i) => i % 2 === 0);
  return units.find((per) =>
    series.some((pairs) => pairs.length > 0 && isTfr(pairs) && fits(pairs, per)),
  );
}

/** Half of the last digit that the stated figures have. */
function roundingOf(pairs: readonly Pair[]): number {
  return pairs.every(({ stated }) => Math.abs(10 * stated - Math.round(10 * stated)) < 1e-9)
    ? 0.05
    : 0.005;
}

/**
 * Compares each year's sum over age with the file's own figure. It refuses a series that is far off
 * throughout, and warns of any year that is off by more than rounding explains.
 */
export function checkOwnTotals(
  who: string,
  kind: SummaryKind,
  read: { holding: Holding; layer: Layer; sums: ReadonlyMap<number, number> },
  options: LoadOptions,
  { warnings }: Remarks,
): void {
  const [best] = summariesOf(read.holding, read.layer, kind, options)
    .flatMap((slice) =>
      SCALES[kind].map((scale) => ({ slice, pairs: pairsOf(slice, read.sums, scale) })),
    )
    .filter(({ pairs }) => pairs.length > 0 && (kind === 'total' || isTfr(pairs)))
    .sort(
      (a, b) =>
        Math.abs(Math.log1p(typicalGap(a.pairs))) - Math.abs(Math.log1p(typicalGap(b.pairs))),
    );
  if (!best) return;
  const { slice, pairs } = best;
  const rounding = roundingOf(pairs);
  const off = pairs.filter(
    ({ stated, found }) => Math.abs(found - stated) > USUAL_GAP * stated + rounding,
  );
  const label = quoted(slice.summary!.label);
  if (off.length === 0)
    return options.explain?.(
      `${who}: The sums over age agree with ${label} in all ${pairs.length} years.`,
    );

  const worst = off.reduce((a, b) => (Math.abs(gapOf(b)) > Math.abs(gapOf(a)) ? b : a));
  const what = kind === 'tfr' ? 'give a TFR of' : 'add up to';
  const fault = `ages ${what} ${formatValue(worst.found)} in ${worst.year}, but ${label} on line ${worst.line} is ${formatValue(worst.stated)}`;
  const gap = typicalGap(pairs);
  // Many births may be to mothers of unknown age, so a total that is too high proves nothing.
  const isWrong = gap > LARGEST_GAP || (kind === 'tfr' && gap < -LARGEST_GAP);
  // A schedule that was accepted as cut short is bound to fall short.
  if (options.ages && gap < 0) return;
  if (isWrong) {
    throw new InputError(
      `In ${who} the ${fault}: check the unit and that every age is there once, or remove ${label} if it is of another series.`,
    );
  }
  warnings.add(
    `In ${who} the ${fault}. The two differ by over ${100 * USUAL_GAP}% in ${off.length} of ${pairs.length} years.`,
  );
}
