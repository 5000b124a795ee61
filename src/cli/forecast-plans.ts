// What the flags ask to be made of a forecast: a scenario, births, birth orders and age groups.
import { InputError } from '../core/errors.js';
import { quoted } from '../core/text.js';
import type { Forecast } from '../demography/forecast.js';
import { givenTfr, type TfrsByYear } from '../demography/scenarios/given-tfr.js';
import type { ExportFile } from '../reports/forecast/files.js';
import type { ForecastFlags } from './forecast-flags.js';

/** The files that the flags ask for, beyond those of every run. */
export function optionalFiles({ ageGroups, births, byOrder }: ForecastFlags): ExportFile[] {
  const wanted = { 'age-groups.csv': ageGroups, 'births.csv': births, 'childless.csv': byOrder };
  return (Object.keys(wanted) as (keyof typeof wanted)[]).filter((name) => wanted[name]);
}

/** The TFRs of `--given-tfr`, if there are any. */
export function tfrsOf({ givenTfr: assignments }: ForecastFlags): TfrsByYear | undefined {
  if (!assignments) return undefined;
  const tfrs: Record<number, number> = {};
  for (const assignment of assignments) {
    const parts = /^\s*(\d+)\s*=\s*(-?(?:\d+\.?\d*|\.\d+))\s*$/.exec(assignment);
    if (!parts) {
      throw new InputError(
        `--given-tfr ${quoted(assignment)} is not a year and a TFR: write, say, --given-tfr 2040=1.4, once for each year.`,
      );
    }
    const [year, tfr] = parts.slice(1).map(Number);
    if ((tfrs[year] ??= tfr) !== tfr) {
      throw new InputError(`--given-tfr has both ${tfrs[year]} and ${tfr} for ${year}: keep one.`);
    }
  }
  return tfrs;
}

/** The forecast given the TFRs of `--given-tfr`, or else the forecast itself. */
export function scenarioOf(forecast: Forecast, flags: ForecastFlags): Forecast {
  const tfrs = tfrsOf(flags);
  return tfrs ? givenTfr(forecast, tfrs) : forecast;
}
