import { Memo } from '../../core/memo.js';
import { overhang } from '../../demography/shape.js';
import type { Surface } from '../../demography/surface.js';

/**
 * What this thread has lately made of reference populations. A back-test's cases come origin by
 * origin, and each origin needs one entry for its reference and a few for what models learn from it.
 */
export const referenceMemo = new Memo(12);

/** What was known of each population at the end of `year`. Those not yet observed are left out. */
export function knownBy(surfaces: readonly Surface[], year: number): Surface[] {
  return surfaces
    .filter((surface) => surface.firstYear + overhang(surface.shape) <= year)
    .map((surface) => (surface.jumpOff <= year ? surface : surface.until(year)));
}
