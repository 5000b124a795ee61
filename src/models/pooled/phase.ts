// No population is simply "high" or "low": each is past the fertility transition to a degree.

/** The TFR at which a generation replaces itself, and at which the decline counts as half over. */
export const REPLACEMENT = 2.1;
/** The TFR at which the age pattern moves half as in low-fertility countries. */
const LOW_PATTERN = 3.5;
/** The degree changes over about this distance in log TFR. */
const WIDTH = 0.15;

/** A smooth step, from 0 well above the TFR `middle` to 1 well below it. */
export function below(middle: number, logTfr: number): number {
  return 1 / (1 + Math.exp((logTfr - Math.log(middle)) / WIDTH));
}

/** How far the decline of the TFR is over. */
export function pastDecline(logTfr: number): number {
  return below(REPLACEMENT, logTfr);
}

/** How far the age pattern moves as in low-fertility countries. That begins before the decline ends. */
export function lowPattern(logTfr: number): number {
  return below(LOW_PATTERN, logTfr);
}
