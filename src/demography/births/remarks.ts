// What a reader must know about the women behind a forecast of births.
import { option } from '../../core/option-names.js';
import { range } from '../../numerics/vectors.js';
import type { Forecast } from '../forecast.js';
import { MAIN_AGES } from '../measures.js';
import type { Projection } from './projection.js';
import type { Women } from './women.js';

/** Cohorts seldom gain or lose more than this share a year for long. */
const FAST_CHANGE = 0.02;

/** The notes and warnings. `given` are the caller's women, if any, and `known` all that were used. */
export function remarksOn(
  { years, observed }: Forecast,
  known: Women,
  projection: Projection,
  given?: Women,
): { notes: string[]; warnings: string[] } {
  const { firstYear, lastYear, firstAge, lastAge, source } = known;
  const end = years.at(-1)!;
  const isCarried = lastYear < end;
  const growth = projection.change.usualRatio - 1;
  const lacksBirths = range(lastYear + 1, end).some((year) =>
    Number.isNaN(projection.cohortBirths(year)),
  );
  const notes = [
    lastYear >= years[0] &&
      `The women of ${years[0]}–${Math.min(lastYear, end)} are those of ${source.name}, as they are: they add no uncertainty, and do not follow from the forecast's births.`,
    given &&
      given.firstYear > years[0] &&
      `The women before ${given.firstYear} are interpolated along cohorts from the source's own.`,
    isCarried &&
      `The women of ${lastYear} in ${source.name} are carried forward as cohorts have lately changed by death and migration, with errors. Girls aged ${firstAge} follow from the births of their cohort, in each draw.`,
    !given && !observed.exposure && 'Past women are births over rates.',
    !observed.births && firstYear < years[0] && 'Past births are rates times women.',
    (firstAge > observed.firstAge || lastAge < observed.lastAge) &&
      `For the few births outside ages ${firstAge}–${lastAge}, the women of the nearest age stand in.`,
    given?.source.credit && `Women: ${given.source.credit}`,
    ...(given?.source.notes ?? []),
  ];
  const warnings = [
    (observed.firstAge > MAIN_AGES.first || observed.lastAge < MAIN_AGES.last) &&
      `The births are only those to mothers aged ${observed.firstAge}–${observed.lastAge}.`,
    isCarried &&
      firstYear === lastYear &&
      `There are women for ${lastYear} only, so none are taken to die or migrate: give more years with ${option('women')}.`,
    isCarried &&
      firstAge > 0 &&
      (lacksBirths || !projection.change.entry) &&
      `Too few years of births are known to tell how many girls will reach age ${firstAge}, so later births are rough: give the women from age 0 with ${option('women')}.`,
    isCarried &&
      Math.abs(growth) > FAST_CHANGE &&
      `Cohorts of women have ${growth > 0 ? 'grown' : 'shrunk'} by ${Math.abs(100 * growth).toFixed(1)}% a year, and are taken to go on so. If they will not, give projected women with ${option('women')}.`,
    ...(given?.source.warnings ?? []),
  ];
  const said = (lines: unknown[]): string[] => lines.filter((line) => typeof line === 'string');
  return { notes: said(notes), warnings: said(warnings) };
}
