// Warns of intervals that are far wider or narrower than the errors that forecasts really make.
import type { ForecastParts } from '../../demography/forecast.js';
import { meanAgeOf } from '../../demography/measures.js';
import { sorted } from '../../numerics/sort.js';
import { quantileOfSorted, range, sum } from '../../numerics/vectors.js';
import { spansChildbearing } from './credible.js';

/** The years ahead that are judged. */
export const HORIZONS = [1, 5, 10, 20, 30];

/**
 * The span of the central 80% of the errors of frozen rates at those horizons: in ln TFR, and in
 * years of mean age. They are from the UN's estimates for 200 countries in 1950–2023, by the TFR at
 * the origin.
 */
export const USUAL_SPANS = [
  { below: 3, tfr: [0.08, 0.28, 0.44, 0.58, 0.6], meanAge: [0.28, 1.25, 2.29, 4.14, 5.29] },
  { below: 5, tfr: [0.06, 0.23, 0.4, 0.56, 0.59], meanAge: [0.2, 0.85, 1.56, 2.65, 3.57] },
  { below: Infinity, tfr: [0.03, 0.15, 0.32, 0.64, 0.88], meanAge: [0.12, 0.55, 1.08, 2.08, 2.85] },
];

/** With fewer draws, an interval's width is itself too uncertain to judge. */
const FEWEST_DRAWS = 100;
/** An interval is too wide at this many times the usual span, ten years ahead or more. */
const WIDEST = 2;
/** Nearer years are held to the span at ten, since a small population's noise is real. */
const TEN_YEARS = HORIZONS.indexOf(10);

/** The narrowest share of the usual span that is believed: a trend foretells much at first. */
const narrowest = (h: number): number => Math.min(0.5, Math.sqrt(h) / 10);

interface Judged {
  name: string;
  of(rates: Float64Array): number;
  span(low: number, high: number): number;
  usual: number[];
  /** Scales the narrowest share, for a measure whose trends last longer. */
  leeway: number;
}

function warningOn(forecast: ForecastParts, { name, of, span, usual, leeway }: Judged): string[] {
  const { model, observed, horizon, draws } = forecast;
  const width = observed.ages.length;
  for (let k = HORIZONS.findLastIndex((h) => h <= horizon); k >= 0; k--) {
    const h = HORIZONS[k];
    const values = sorted(
      range(0, draws.length / (horizon * width) - 1)
        .map((draw) => (draw * horizon + h - 1) * width)
        .map((start) => of(draws.subarray(start, start + width)))
        .filter(Number.isFinite),
    );
    if (values.length < FEWEST_DRAWS) continue;
    const [low, high] = [0.1, 0.9].map((p) => quantileOfSorted(values, p));
    const isWide = span(low, high) > WIDEST * usual[Math.max(k, TEN_YEARS)];
    if (!isWide && span(low, high) >= leeway * narrowest(h) * usual[k]) continue;
    const share = Math.round((100 * span(low, high)) / usual[k]);
    const size = low > 0 ? `${share}% of` : 'far over';
    const remedy = isWide ? 'Forecast fewer years ahead' : 'Use only its point forecast';
    return [
      `${model}, ${observed.label}: the 80% interval of the ${name} in ${observed.lastYear + h}, ${low.toFixed(2)}–${high.toFixed(2)}, is too ${isWide ? 'wide' : 'narrow'} to use: ${size} the span of real errors that far ahead. ${remedy}, or choose ${model === 'pooled' ? 'another model' : 'the model pooled'}.`,
    ];
  }
  return [];
}

/** At most one warning for the TFR and one for the mean age, each of the furthest year at fault. */
export function intervalWarnings(forecast: ForecastParts): string[] {
  const { observed } = forecast;
  const level = observed.tfr().values.at(-1);
  if (!level || !spansChildbearing(observed)) return [];
  const usual = USUAL_SPANS.find(({ below }) => level < below)!;
  const tfr: Judged = {
    name: 'TFR',
    of: sum,
    span: (low, high) => (low > 0 ? Math.log(high / low) : Infinity),
    usual: usual.tfr,
    leeway: 1,
  };
  const meanAge: Judged = {
    name: 'mean age',
    of: (rates) => meanAgeOf(rates, observed.firstAge, observed.shape),
    span: (low, high) => high - low,
    usual: usual.meanAge,
    // Postponement is steady: from a TFR under 1.5, thirty years' errors span only 1.4 years.
    leeway: 0.25,
  };
  const measures = observed.source.tfrOnly ? [tfr] : [tfr, meanAge];
  return measures.flatMap((measure) => warningOn(forecast, measure));
}
