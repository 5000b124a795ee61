// What the flags ask to be made of a forecast: a scenario, births, birth orders and age groups.
import { InputError } from '../core/errors.js';
import { quoted } from '../core/text.js';
import { forecastByOrder } from '../demography/birth-order/forecast.js';
import { forecastBirths } from '../demography/births/forecast-births.js';
import { ownWomen } from '../demography/births/known-women.js';
import type { Women } from '../demography/births/women.js';
import type { Forecast } from '../demography/forecast.js';
import { givenTfr, type TfrsByYear } from '../demography/scenarios/given-tfr.js';
import { Surface } from '../demography/surface.js';
import { load } from '../node/data-folder/load.js';
import type { LoadOptions } from '../readers/options.js';
import type { ExportFile, ExportOptions } from '../reports/forecast/files.js';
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

/** Loads a source. For births from its own women, a series with counts goes before one without. */
export async function loadForPlans(
  source: string,
  reading: LoadOptions,
  { births, women, byOrder, jumpOff }: ForecastFlags,
): Promise<Surface> {
  const first = await load(source, { ...reading, byOrder });
  if (!births || women || first.source.tfrOnly || ownWomen(first)) return first;
  const counts = await load(source, { ...reading, byOrder, needs: 'counts' }).catch(
    (error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        `${first.source.name} has only the rates of ${first.name}, and births need women: give them by year and age with --women FILE.`,
      );
    },
  );
  if (counts.lastYear >= (jumpOff ?? first.lastYear)) return counts;
  const stale = `Births need women, so this forecast starts from the counts of ${counts.lastYear}. The rates of ${first.source.name} run to ${first.lastYear}: to start from those, give the women with --women FILE.`;
  const warnings = [...(counts.source.warnings ?? []), stale];
  return new Surface({ ...counts.toData(), source: { ...counts.source, warnings } });
}

/** A population's women in the files of `--women`, if there are any. */
export async function womenFor(
  { population }: Surface,
  { women }: ForecastFlags,
): Promise<Women | undefined> {
  if (!women) return undefined;
  const { loadWomen } = await import('../node/data-folder/load-women.js');
  return loadWomen(women, { population });
}

/** What the flags ask to be derived from a forecast, as an export takes it. */
export function plansOf(
  forecast: Forecast,
  flags: ForecastFlags,
  { women, seed }: { women?: Women; seed: number },
): ExportOptions {
  return {
    ageGroups: flags.ageGroups,
    births: flags.births ? forecastBirths(forecast, { women, seed }) : undefined,
    byOrder: flags.byOrder ? forecastByOrder(forecast, { seed }) : undefined,
  };
}
