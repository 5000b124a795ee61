// Arithmetic on two doubles at once. This folder is AssemblyScript: scripts/build-wasm.js compiles it.

export const LANE_BYTES: usize = 16;

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function over(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

export function scaled(factor: f64, a: v128): v128 {
  return times(both(factor), a);
}

export function shifted(offset: f64, a: v128): v128 {
  return plus(both(offset), a);
}

export function inverse(a: v128): v128 {
  return over(both(1), a);
}

export function square(a: v128): v128 {
  return times(a, a);
}

/** The sum of the two lanes. */
export function total(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}

export function get(array: usize, index: usize): v128 {
  return v128.load(array + index * LANE_BYTES);
}

export function set(array: usize, index: usize, value: v128): void {
  v128.store(array + index * LANE_BYTES, value);
}

/** a + bx. */
function line(a: f64, b: f64, x: v128): v128 {
  return shifted(a, scaled(b, x));
}

/** Adding this rounds to a whole number, and leaves it in the low bits with the exponent's bias. */
const ROUNDER: f64 = 1.5 * 4503599627370496 + 1023;

/** eˣ to a relative 1e-11, for x up to 700. Below −300 it stays at e⁻³⁰⁰: subnormals are slow. */
export function exp(argument: v128): v128 {
  const x = f64x2.pmax(argument, both(-300));
  const rounded = line(ROUNDER, Math.LOG2E, x);
  const r = minus(x, scaled(Math.LN2, shifted(-ROUNDER, rounded)));
  const r2 = square(r);
  const r4 = square(r2);
  const low = plus(shifted(1, r), times(r2, line(1.0 / 2, 1.0 / 6, r)));
  const middle = plus(line(1.0 / 24, 1.0 / 120, r), times(r2, line(1.0 / 720, 1.0 / 5040, r)));
  const high = line(1.0 / 40320, 1.0 / 362880, r);
  return times(plus(low, times(r4, plus(middle, times(r4, high)))), i64x2.shl(rounded, 52));
}

const ONE_BITS: i64 = reinterpret<i64>(1.0);
const ROOT_HALF_BITS: i64 = reinterpret<i64>(Math.SQRT1_2);
const TWO_TO_52: f64 = 4503599627370496;

/** ln x to 1e-12, for a positive finite x, by the series of 2 atanh on a mantissa from √½ to √2. */
export function log(x: v128): v128 {
  const bits = i64x2.add(x, i64x2.splat(ONE_BITS - ROOT_HALF_BITS));
  const exponent = shifted(-TWO_TO_52 - 1023, v128.or(i64x2.shr_u(bits, 52), both(TWO_TO_52)));
  const mantissa = i64x2.add(i64x2.shr_u(i64x2.shl(bits, 12), 12), i64x2.splat(ROOT_HALF_BITS));
  const s = over(shifted(-1, mantissa), shifted(1, mantissa));
  const s2 = square(s);
  const s4 = square(s2);
  const low = plus(line(2, 2.0 / 3, s2), times(s4, line(2.0 / 5, 2.0 / 7, s2)));
  const high = plus(line(2.0 / 9, 2.0 / 11, s2), scaled(2.0 / 13, s4));
  return plus(scaled(Math.LN2, exponent), times(s, plus(low, times(square(s4), high))));
}

export const HALF_LOG_TWO_PI: f64 = 0.9189385332046728;

/** ln Γ(x) − x ln x + x, to 1e-9: Stirling's series at x + 6, brought back by Γ's recurrence. */
export function stirlingRest(x: v128): v128 {
  const far = shifted(6, x);
  const step = inverse(far);
  const step2 = square(step);
  const series = times(step, shifted(1.0 / 12, times(step2, line(-1.0 / 360, 1.0 / 1260, step2))));
  // x(x + 1)…(x + 5) is t(t + 4)(t + 6).
  const t = times(x, shifted(5, x));
  const product = times(times(t, shifted(4, t)), shifted(6, t));
  const ratio = times(product, times(square(step2), step2));
  const logs = minus(times(x, log(over(far, x))), scaled(0.5, log(times(square(ratio), far))));
  return shifted(HALF_LOG_TWO_PI - 6, plus(series, logs));
}

/** The derivative of {@link stirlingRest}: ψ(x) − ln x. */
export function stirlingSlope(x: v128): v128 {
  const far = shifted(6, x);
  const step = inverse(far);
  const step2 = square(step);
  const tail = shifted(-1.0 / 12, times(step2, line(1.0 / 120, -1.0 / 252, step2)));
  const series = plus(scaled(-0.5, step), times(step2, tail));
  const t = times(x, shifted(5, x));
  const inverses = plus(plus(inverse(t), inverse(shifted(4, t))), inverse(shifted(6, t)));
  return minus(plus(series, log(over(far, x))), times(line(5, 2, x), inverses));
}
