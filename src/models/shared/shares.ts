import { sum } from '../../numerics/vectors.js';

/** Some amounts as shares of their total. */
export function asShares(amounts: ArrayLike<number>): Float64Array {
  const total = sum(amounts);
  const shares = new Float64Array(amounts.length);
  for (let i = 0; i < shares.length; i++) shares[i] = amounts[i] / total;
  return shares;
}
