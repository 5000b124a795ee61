// With whole degrees of freedom these tails are short series (Abramowitz and Stegun, 26.4.4–5 and
// 26.7.3–4). The general incomplete beta and gamma functions would add 20 kB to a page's bundle.
import { logGamma, normalCdf } from '../../numerics/special.js';

/** A tail under this is summed on its own, since one less the rest would lose its digits. */
const SMALL_TAIL = 1e-3;

/** The chance that a chi-square variable with whole `degrees` of freedom is at most `x`. */
export function chiSquareCdf(x: number, degrees: number): number {
  if (x <= 0) return 0;
  let tail = degrees % 2 === 1 ? 2 * normalCdf(-Math.sqrt(x)) : 0;
  for (let power = degrees / 2 - 1; power >= 0; power--) {
    tail += Math.exp(power * Math.log(x / 2) - x / 2 - logGamma(power + 1));
  }
  return Math.max(0, 1 - tail);
}

/** The chance that a Student-t variable with whole `degrees` of freedom exceeds `t`. */
export function studentTail(t: number, degrees: number): number {
  if (t < 0) return 1 - studentTail(-t, degrees);
  const angle = Math.atan2(t, Math.sqrt(degrees));
  const cosSquared = degrees / (degrees + t * t);
  const isOdd = degrees % 2 === 1;
  // A series in powers of the cosine adds up to 1. Its terms below `degrees` are P(|T| < t).
  let inside = isOdd ? (2 / Math.PI) * angle : 0;
  let term = Math.sin(angle) * (isOdd ? (2 / Math.PI) * Math.sqrt(cosSquared) : 1);
  let power = degrees % 2;
  const takeTerm = (): number => {
    const taken = term;
    term *= (cosSquared * (power + 1)) / (power + 2);
    power += 2;
    return taken;
  };
  while (power < degrees) inside += takeTerm();
  if (1 - inside > SMALL_TAIL) return (1 - inside) / 2;
  let outside = 0;
  while (outside + term > outside) outside += takeTerm();
  return outside / 2;
}
