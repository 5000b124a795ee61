import type { SkewedProcessSettings } from './settings.js';

/** What a fit that ignored the likelihood says of itself, and each of its forecasts repeats. */
export function priorOnlyNote(
  { priors }: Required<SkewedProcessSettings>,
  firstYear: number,
): string {
  const kept =
    priors === 'fixed'
      ? 'Only the TFR comes from the data.'
      : `Only the starting values, in ${firstYear}, come from the data.`;
  return `PRIOR ONLY: the likelihood was ignored, so these are draws from the prior, and not estimates or forecasts. ${kept}`;
}
