// ln Φ and its slope are nearly all of a gradient's cost, so the middle of their range is read from
// cubic pieces that match both at every knot. They are within 10⁻¹⁰ of ln Φ.
import { logNormalCdf } from '../../../numerics/special.js';

const REACH = 8;
const PIECES_A_UNIT = 64;
const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** Writes ln Φ(z) and φ(z)/Φ(z) to `out`. */
function exactly(z: number, out: Float64Array): Float64Array {
  out[0] = logNormalCdf(z);
  out[1] = Math.exp(-0.5 * z * z - LOG_ROOT_TWO_PI - out[0]);
  return out;
}

/** Four coefficients for each piece, lowest power first, in the fraction of the way along it. */
function cubicPieces(): Float64Array {
  const coefficients = new Float64Array(4 * 2 * REACH * PIECES_A_UNIT);
  const knot = (index: number): number[] => {
    const [value, slope] = exactly(index / PIECES_A_UNIT - REACH, new Float64Array(2));
    return [value, slope / PIECES_A_UNIT];
  };
  for (let piece = 0; 4 * piece < coefficients.length; piece++) {
    const [[start, startSlope], [end, endSlope]] = [knot(piece), knot(piece + 1)];
    const rise = end - start;
    const bend = 3 * rise - 2 * startSlope - endSlope;
    coefficients.set([start, startSlope, bend, rise - startSlope - bend], 4 * piece);
  }
  return coefficients;
}

let pieces: Float64Array | undefined;

/** Writes ln Φ(z) and its derivative to `out`. */
export function logCdfWithSlope(z: number, out: Float64Array): void {
  const position = (z + REACH) * PIECES_A_UNIT;
  if (!(position >= 0 && position < 2 * REACH * PIECES_A_UNIT)) return void exactly(z, out);
  const c = (pieces ??= cubicPieces());
  const piece = position | 0;
  const x = position - piece;
  const i = 4 * piece;
  out[0] = c[i] + x * (c[i + 1] + x * (c[i + 2] + x * c[i + 3]));
  out[1] = PIECES_A_UNIT * (c[i + 1] + x * (2 * c[i + 2] + 3 * x * c[i + 3]));
}
