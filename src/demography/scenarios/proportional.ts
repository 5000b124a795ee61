import { tfrIn, type GivenRow } from './regression.js';

/**
 * Scales a surface in place so that it meets the given TFRs, whose rows ascend. The log of the
 * factor is 0 at the jump-off, runs straight between the given years, and stays level after the
 * last. A given year with no births takes its age pattern from `standIn`.
 */
export function scaleTo(
  given: readonly GivenRow[],
  surface: Float64Array,
  standIn: Float64Array,
): void {
  const ageCount = standIn.length;
  const scale = (row: number, logFactor: number): void => {
    const factor = Math.exp(logFactor);
    for (let i = row * ageCount; i < (row + 1) * ageCount; i++) surface[i] *= factor;
  };
  let last = { row: -1, logFactor: 0 };
  for (const { row, tfr } of given) {
    if (!(tfrIn(surface, row, ageCount) > 0)) surface.set(standIn, row * ageCount);
    const logFactor = Math.log(tfr / tfrIn(surface, row, ageCount));
    const slope = (logFactor - last.logFactor) / (row - last.row);
    for (let each = last.row + 1; each <= row; each++) {
      scale(each, logFactor - slope * (row - each));
    }
    last = { row, logFactor };
  }
  for (let row = last.row + 1; row < surface.length / ageCount; row++) scale(row, last.logFactor);
}
