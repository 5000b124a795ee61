// What a fit and a forecast say of their assumptions and their limits.
import { setting } from '../../core/option-names.js';
import type { Surface } from '../../demography/surface.js';
import { normalQuantile } from '../../numerics/special.js';
import { isUnSurface } from '../../readers/selection/un-last.js';
import type { Projection } from '../framework/fit.js';
import { staleRateWarnings } from '../shared/gaps.js';
import { YEARS_OF_TREND, YEARS_READ } from './ages/history.js';
import { FIRST_AGE, LAST_AGE } from './ages/schedules.js';
import type { LongRun } from './parameters.js';
import type { Parts } from './projection.js';

/** The back-tests reach so many years ahead. */
const TESTED_YEARS = 30;

/** What is doubtful about a fit. */
export function warningsOf(surface: Surface, { level, ages }: Parts): string[] {
  const warnings = staleRateWarnings(surface);
  const seen = Math.max(
    ...[level, ages].map((part) => (part?.shipped ? part.parameters.lastYear : 0)),
  );
  if (surface.jumpOff < seen) {
    warnings.push(
      `The shipped coefficients have seen the future: they were learnt on data to ${seen}, and the jump-off is ${surface.jumpOff}. For a fair test, let it train on a data folder of many populations (lexis-lab data fetch).`,
    );
  }
  const { logTfrs } = level.history;
  const tfr = Math.exp(logTfrs[logTfrs.length - 1]);
  const [lowest, highest] = level.parameters.tfrRange;
  if (tfr < 0.9 * lowest || tfr > 1.05 * highest) {
    warnings.push(
      `The TFR, ${tfr.toFixed(2)}, is outside the ${lowest.toFixed(2)}–${highest.toFixed(2)} that the model learnt from, so neither the forecast nor its intervals are tested.`,
    );
  }
  if (logTfrs.length < YEARS_OF_TREND) {
    warnings.push(`The trends rest on only ${logTfrs.length} years.`);
  }
  return warnings;
}

/** What a fit was learnt from, and what was filled in. */
export function notesOf(surface: Surface, { level, ages }: Parts): string[] {
  const notes = Object.entries({ 'the TFR': level, 'the age pattern': ages }).flatMap(
    ([what, part]) => {
      if (!part) return [];
      const { populations, firstYear, lastYear } = part.parameters;
      const origin = part.shipped ? 'are the shipped ones' : 'were learnt on the reference';
      return `The coefficients of ${what} ${origin}: ${populations} populations, ${firstYear}–${lastYear}.`;
    },
  );
  if (level.shipped || ages?.shipped) {
    notes.push(
      "The shipped coefficients were learnt on the Human Fertility Database (MPIDR and VID, www.humanfertility.org) and the United Nations' World Population Prospects 2024.",
    );
  }
  const gaps = surface.since(surface.lastYear + 1 - YEARS_READ).missing().length;
  if (gaps > 0) notes.push(`Missing cells of the last years were filled in: ${gaps}.`);
  if (ages && (surface.firstAge < FIRST_AGE || surface.lastAge > LAST_AGE)) {
    notes.push(`Rates outside the ages ${FIRST_AGE}–${LAST_AGE} stay as they are.`);
  }
  return notes;
}

/** What a forecast assumes of the long run, in words and in figures. A level that was set has no spread. */
export function outlookOf(
  { tfr, spread }: LongRun,
  surface: Surface,
  horizon: number,
): Pick<Projection, 'notes' | 'assumptions'> {
  const [lower, upper] = [0.1, 0.9].map((p) => tfr * Math.exp(spread * normalQuantile(p)));
  const learnt = spread > 0;
  const level = learnt
    ? `${tfr.toFixed(2)} (80% interval ${lower.toFixed(2)} to ${upper.toFixed(2)}), learnt from the populations whose fertility has long been low`
    : `${tfr}, as it was set`;
  const advice = learnt ? ` To assume another level, use ${setting('longRunTfr', 1.4)}.` : '';
  const notes = [
    `The long-run TFR is ${level}. Once fertility is low, it is pulled slowly towards that level, and in a quarter of the draws not at all.${advice}`,
  ];
  if (isUnSurface(surface)) {
    notes.push(
      "The intervals take the UN's estimates as exact. Where births are not registered, later revisions of those estimates are often larger than the first years' intervals.",
    );
  }
  if (horizon > TESTED_YEARS) {
    notes.push(
      `The back-tests reach ${TESTED_YEARS} years ahead. After ${surface.jumpOff + TESTED_YEARS} the forecast passes what was tested.`,
    );
  }
  const assumptions = {
    longRunTfr: tfr,
    longRunTfrLearnt: learnt,
    longRunTfrQ10: lower,
    longRunTfrQ90: upper,
  };
  return { notes, assumptions };
}
