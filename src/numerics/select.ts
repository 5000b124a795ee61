import { quantileOfSorted } from './vectors.js';

/** Columns are copied out this many at a time, so that memory is read in runs. */
const BLOCK = 64;
/** A bin holds about this many values, where they are spread evenly. */
const PER_BIN = 4;
/** Runs up to this long are sorted by insertion. */
const SHORT_RUN = 32;

function sortRun(values: Float64Array, start: number, end: number): void {
  if (end - start > SHORT_RUN) return void values.subarray(start, end).sort();
  for (let i = start + 1; i < end; i++) {
    const value = values[i];
    let place = i;
    for (; place > start && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

/** Deals many samples of one size into equal bins, and sorts only the bins that quantiles lie in. */
class Selector {
  /** The places in a sorted sample that the quantiles lie between, ascending. */
  private readonly ranks: Int32Array;
  private readonly bins: Int32Array;
  /** Where each bin's next value goes. Once all are dealt, that is the bin's end. */
  private readonly next: Int32Array;
  private readonly ordered: Float64Array;

  constructor(count: number, shares: readonly number[]) {
    const positions = shares.map((share) => share * (count - 1));
    this.ranks = Int32Array.from(positions.flatMap((at) => [Math.floor(at), Math.ceil(at)])).sort();
    this.bins = new Int32Array(count);
    this.next = new Int32Array(Math.ceil(count / PER_BIN) + 2);
    this.ordered = new Float64Array(count);
  }

  /** An array that agrees with the sorted `values` at the ranks. The next call overwrites it. */
  partlySorted(values: Float64Array): Float64Array {
    const { ranks, bins, next, ordered } = this;
    const count = values.length;
    let low = values[0];
    let high = low;
    for (let i = 1; i < count; i++) {
      if (values[i] < low) low = values[i];
      if (values[i] > high) high = values[i];
    }
    if (low === high) return values;
    // Where the values are too close to tell apart, all go in the first bin.
    const binsPerUnit = Math.min((next.length - 2) / (high - low), Number.MAX_VALUE);

    next.fill(0);
    for (let i = 0; i < count; i++) next[(bins[i] = ((values[i] - low) * binsPerUnit) | 0) + 1]++;
    for (let bin = 1; bin < next.length; bin++) next[bin] += next[bin - 1];
    for (let i = 0; i < count; i++) ordered[next[bins[i]]++] = values[i];
    for (let bin = 0, start = 0, rank = 0; rank < ranks.length; start = next[bin++]) {
      if (ranks[rank] < next[bin]) sortRun(ordered, start, next[bin]);
      while (rank < ranks.length && ranks[rank] < next[bin]) rank++;
    }
    return ordered;
  }
}

/**
 * The quantiles at `shares` of each column of a matrix of finite numbers, which is stored row by
 * row. They come column by column, and equal those that a full sort gives.
 */
export function columnQuantiles(
  matrix: Float64Array,
  width: number,
  shares: readonly number[],
): Float64Array {
  const count = matrix.length / width;
  const selector = new Selector(count, shares);
  const block = new Float64Array(BLOCK * count);
  const quantiles = new Float64Array(width * shares.length);
  for (let first = 0; first < width; first += BLOCK) {
    const columns = Math.min(BLOCK, width - first);
    copyColumns(matrix, width, first, columns, block);
    for (let column = 0; column < columns; column++) {
      const ordered = selector.partlySorted(block.subarray(column * count, (column + 1) * count));
      const start = (first + column) * shares.length;
      for (let i = 0; i < shares.length; i++) {
        quantiles[start + i] = quantileOfSorted(ordered, shares[i]);
      }
    }
  }
  return quantiles;
}

function copyColumns(
  matrix: Float64Array,
  width: number,
  first: number,
  columns: number,
  out: Float64Array,
): void {
  const count = matrix.length / width;
  for (let row = 0; row < count; row++) {
    for (let i = 0; i < columns; i++) out[i * count + row] = matrix[row * width + first + i];
  }
}
