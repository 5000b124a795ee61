// The dependence of the TFR on the age pattern. Births that are put off are missing from the year's
// TFR, so ln TFR = its own process − β · pace, where the pace is the yearly rise of the curve's mean
// age. The pace comes from the mean ages as observed, which keeps the two likelihoods apart.

/** The pace is averaged over this many years, since a single year's is mostly noise. */
export const PACE_YEARS = 3;

/** The series with each gap filled by a straight line, and its last value held. NaN marks a gap. */
export function withoutGaps(values: Float64Array): number[] {
  const known = [...values.keys()].filter((t) => !Number.isNaN(values[t]));
  return Array.from(values, (value, t) => {
    if (!Number.isNaN(value)) return value;
    const before = Math.max(...known.filter((each) => each < t));
    const after = known.find((each) => each > t);
    if (after === undefined) return values[before];
    return values[before] + ((values[after] - values[before]) * (t - before)) / (after - before);
  });
}

/** The pace of postponement in year number `t`. The first years take the first that is known. */
export function paceAt(meanAges: readonly number[], t: number): number {
  const end = Math.max(t, PACE_YEARS);
  return (meanAges[end] - meanAges[end - PACE_YEARS]) / PACE_YEARS;
}
