import { sorted } from './sort.js';
import { quantileOfSorted } from './vectors.js';

/** Columns are copied out this many at a time, so that memory is read in runs. */
const BLOCK = 32;

/** Finds the same few quantiles in many samples of one size, and sorts only the values near them. */
class Selector {
  /** The places in a sorted sample that the quantiles lie between, ascending. */
  private readonly ranks: number[];
  private readonly bins: Int32Array;
  private readonly ends: Int32Array;
  /** Where the next value of each bin goes, or -1 if the bin holds no rank. */
  private readonly next: Int32Array;
  private readonly ordered: Float64Array;

  constructor(
    private readonly count: number,
    shares: readonly number[],
  ) {
    const positions = shares.map((share) => share * (count - 1));
    this.ranks = positions.flatMap((at) => [Math.floor(at), Math.ceil(at)]).sort((a, b) => a - b);
    this.bins = new Int32Array(count);
    this.ends = new Int32Array(count);
    this.next = new Int32Array(count);
    this.ordered = new Float64Array(count);
  }

  /** An array that agrees with the sorted `values` at the ranks. The next call overwrites it. */
  partlySorted(values: Float64Array): Float64Array {
    const { count, ranks, bins, ends, next, ordered } = this;
    let low = values[0];
    let high = low;
    for (let i = 1; i < count; i++) {
      if (values[i] < low) low = values[i];
      if (values[i] > high) high = values[i];
    }
    const binsPerUnit = (count - 1) / (high - low);
    if (!(binsPerUnit < Infinity)) return sorted(values);

    ends.fill(0);
    for (let i = 0; i < count; i++) ends[(bins[i] = ((values[i] - low) * binsPerUnit) | 0)]++;
    next.fill(-1);
    const wanted: number[] = [];
    for (let bin = 0, start = 0, rank = 0; rank < ranks.length; start = ends[bin++]) {
      ends[bin] += start;
      if (ranks[rank] >= ends[bin]) continue;
      next[bin] = start;
      wanted.push(start, ends[bin]);
      while (rank < ranks.length && ranks[rank] < ends[bin]) rank++;
    }
    for (let i = 0; i < count; i++) if (next[bins[i]] >= 0) ordered[next[bins[i]]++] = values[i];
    for (let i = 0; i < wanted.length; i += 2) {
      if (wanted[i + 1] - wanted[i] > 1) ordered.subarray(wanted[i], wanted[i + 1]).sort();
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
