/** Runs up to this long are left to insertion. */
const SHORT_RUN = 24;

/**
 * An ascending copy. Quantiles, ranks and scores spend most of their time here, so values are
 * first dealt into equal bins, which for draws from a smooth distribution leaves little to sort.
 */
export function sorted(values: ArrayLike<number>): Float64Array {
  const given = values instanceof Float64Array ? values : new Float64Array(values);
  const count = given.length;
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < count; i++) {
    low = Math.min(low, given[i]);
    high = Math.max(high, given[i]);
  }
  const binsPerUnit = (count - 1) / (high - low);
  if (!(binsPerUnit > 0 && binsPerUnit < Infinity)) return given.slice().sort();

  const ends = new Int32Array(count + 1);
  for (let i = 0; i < count; i++) ends[(((given[i] - low) * binsPerUnit) | 0) + 1]++;
  for (let bin = 1; bin <= count; bin++) ends[bin] += ends[bin - 1];
  const result = new Float64Array(count);
  for (let i = 0; i < count; i++) result[ends[((given[i] - low) * binsPerUnit) | 0]++] = given[i];
  for (let bin = 0, start = 0; bin < count; start = ends[bin++]) {
    if (ends[bin] - start > SHORT_RUN) result.subarray(start, ends[bin]).sort();
  }
  for (let i = 1; i < count; i++) {
    const value = result[i];
    let place = i;
    for (; place > 0 && result[place - 1] > value; place--) result[place] = result[place - 1];
    result[place] = value;
  }
  return result;
}
