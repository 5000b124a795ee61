import { InputError } from '../../core/errors.js';
import { host } from '../../core/host.js';
import { option } from '../../core/option-names.js';
import { listed } from '../../core/text.js';
import type { Surface } from '../../demography/surface.js';
import { identityOfSurface } from '../populations.js';
import { isUnSurface } from './un-last.js';

/** Why a file or a series was passed over. A file that could not be read at all has no population. */
export type Fault = InputError & { population?: string };

/** What a search found, and what it had to pass over. */
export interface Findings {
  /** Every series that fits, several for a population if several files have it. */
  surfaces: Surface[];
  /** Files and series that are faulty. */
  faults: Fault[];
}

const MOST_WARNINGS = 3;
/** A series with fewer years gives way to a longer one, however new it is. */
export const ENOUGH_YEARS = 10;

/** Warns of what was left out, and of what is doubtful. */
export function warnOf({ surfaces, faults }: Findings): void {
  for (const { population, message } of faults.slice(0, MOST_WARNINGS))
    host.onWarning(`Left out${population ? ` ${population}` : ''}: ${message}`);
  if (faults.length > MOST_WARNINGS)
    host.onWarning(`${faults.length - MOST_WARNINGS} more faulty files or series were left out.`);
  const warnings = [
    ...new Set(bestOfEach(surfaces).flatMap(({ source }) => source.warnings ?? [])),
  ];
  for (const warning of warnings.slice(0, MOST_WARNINGS)) host.onWarning(warning);
  if (warnings.length > MOST_WARNINGS)
    host.onWarning(
      `There are ${warnings.length - MOST_WARNINGS} more warnings, which each population shows when it is read alone.`,
    );
}

/** Throws the first fault, if there is one. */
export function requireNoFaults({ surfaces, faults }: Findings): void {
  if (faults.length === 0) return;
  const more = faults.length > 1 ? ` There are faults in ${faults.length - 1} more.` : '';
  const sound = new Set(surfaces.map(({ population }) => population));
  throw new InputError(
    `${faults[0].message}${more} To see the others, give ${option('population')} (${listed(sound)}).`,
  );
}

/** How good a series is, in order of importance. */
function merits(surface: Surface): number[] {
  const observed = surface.years.filter((year) =>
    surface.ages.some((age) => surface.has(year, age)),
  );
  const { source, births, exposure, shape, lastYear } = surface;
  return [
    observed.length > 0,
    !source.simulated,
    !isUnSurface(surface),
    shape === 'RR',
    Math.min(observed.length, ENOUGH_YEARS),
    observed.at(-1) ?? 0,
    observed.length,
    !source.split && !source.interpolated,
    !!(births && exposure),
    lastYear,
    !!births,
    !/TR/.test(source.name),
  ].map(Number);
}

/** Each population's best series: the newest that is real and national, in squares if there is a choice. */
export function bestOfEach(surfaces: readonly Surface[]): Surface[] {
  const best = new Map<string, Surface>();
  for (const surface of surfaces) {
    let key = identityOfSurface(surface);
    // Two populations of one file are two populations, however alike their names.
    if (
      best.get(key)?.source.name === surface.source.name &&
      best.get(key)!.population !== surface.population
    )
      key = `\n${surface.population}`;
    const rival = best.get(key);
    const theirs = rival && merits(rival);
    const lead = theirs
      ? (merits(surface)
          .map((merit, i) => merit - theirs[i])
          .find(Boolean) ?? 0)
      : 1;
    if (lead > 0) best.set(key, surface);
  }
  return [...best.values()];
}
