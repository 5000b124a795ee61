// The age pattern of Ševčíková et al. (2016), on the logit of each age's share of the TFR.
import { logistic, logit } from '../../numerics/special.js';
import { dot } from '../../numerics/vectors.js';
import { asShares } from '../shared/shares.js';

const SHARE_FLOOR = 1e-6;
/**
 * A share below this has no trend of its own. The method was made for five-year groups, and at a
 * single extreme age the step from no birth to one would be continued without end.
 */
const TREND_FLOOR = 1e-4;

/** The three patterns that fix the method's paths: shares by age, which add up to 1. */
export interface SevcikovaPatterns {
  /** The population's pattern `trendYears` before the last. */
  earlier: Float64Array;
  trendYears: number;
  last: Float64Array;
  global: Float64Array;
}

function flooredLogit(share: number): number {
  return logit(Math.min(1 - SHARE_FLOOR, Math.max(SHARE_FLOOR, share)));
}

/** The shares whose logits are these, renormalised. */
function sharesAt(logits: Float64Array): Float64Array {
  return asShares(logits.map(logistic));
}

/** The pattern `h` years ahead, when the global one is reached `arrival` years ahead. */
function patternAt(patterns: SevcikovaPatterns, h: number, arrival: number): Float64Array {
  const { earlier, trendYears, last, global } = patterns;
  const tau = Math.min(1, h / arrival);
  const converging = sharesAt(
    last.map((p, a) => (1 - tau) * flooredLogit(p) + tau * flooredLogit(global[a])),
  );
  const continuing = sharesAt(
    last.map((p, a) => {
      const change =
        Math.min(p, earlier[a]) < TREND_FLOOR ? 0 : flooredLogit(p) - flooredLogit(earlier[a]);
      return flooredLogit(p) + (h * change) / trendYears;
    }),
  );
  return sharesAt(
    converging.map((p, a) => tau * flooredLogit(p) + (1 - tau) * flooredLogit(continuing[a])),
  );
}

/** Each year's pattern. One whose mean age has passed the global one stays where that peaks. */
export function patternPath(
  patterns: SevcikovaPatterns,
  arrival: number,
  horizon: number,
): Float64Array[] {
  const steps = patterns.last.map((_, a) => a);
  const lateness = (shares: Float64Array): number => dot(steps, shares);
  const path: Float64Array[] = [];
  let current = patterns.last;
  while (path.length < horizon) {
    const next = patternAt(patterns, path.length + 1, arrival);
    if (lateness(current) > Math.max(lateness(patterns.global), lateness(next))) break;
    path.push((current = next));
  }
  return path.concat(Array<Float64Array>(horizon - path.length).fill(current));
}
