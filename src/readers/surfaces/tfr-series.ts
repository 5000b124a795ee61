// Makes a surface from one population's part of a file that has only TFRs.
import { InputError } from '../../core/errors.js';
import { formatValue } from '../../core/table.js';
import type { Surface } from '../../demography/surface.js';
import { surfaceOfTfr } from '../../demography/tfr-only.js';
import { quantile, range } from '../../numerics/vectors.js';
import { NoSeriesError } from '../messages.js';
import type { LoadOptions } from '../options.js';
import { yearOfCell, type Slice } from '../tables/slice.js';
import { namesTfr, NO_AGE } from '../tables/tfr-columns.js';
import { nameOf, sourceOf, whoIs } from './assemble.js';
import { chosenSlices, type Remarks } from './extras.js';
import { layerOf } from './layers.js';
import { isPlausibleTfr, unitNote } from './plausible.js';
import { dropProjections } from './projections.js';
import type { Candidate } from './quantities.js';

/** No year of any population has had a TFR outside these. */
const [LOWEST, HIGHEST] = [0.1, 12];

/** TFRs are per woman, or per 1,000 where the words nearest to them leave no doubt of what they are. */
function unitOf(who: string, slices: readonly Slice[]): number {
  const typical = quantile(
    slices.flatMap(({ values }) => values.filter((value) => value > 0)),
    0.5,
  );
  const isCertain = slices.every(({ per, labels }) => per || [...labels.values()].some(namesTfr));
  const per = [1, ...(isCertain ? [1000] : [])].find((each) => isPlausibleTfr(typical / each));
  if (per) return per;
  throw new InputError(
    `${who} has no ages, and its typical value, ${formatValue(typical)}, is not a plausible TFR: give children per woman, or a table by age of mother.`,
  );
}

function requirePlausible(slices: readonly Slice[], per: number): void {
  for (const { place, cells, values, lines } of slices) {
    const i = values.findIndex((value) => value < LOWEST * per || value > HIGHEST * per);
    if (i < 0) continue;
    throw new InputError(
      `${place}, line ${lines[i]}: ${formatValue(values[i] / per)} children per woman in ${yearOfCell(cells[i])} is not a plausible TFR. Correct it, or leave the cell empty.`,
    );
  }
}

/** Builds the surface of a candidate that has only TFRs. */
export function assembleTfrs(candidate: Candidate, options: LoadOptions): Surface {
  const who = whoIs(candidate);
  if (options.needs === 'counts' || options.ages || (options.shape ?? 'RR') !== 'RR')
    throw new NoSeriesError(`${who} has only TFRs, and no ages: give a table by age of mother.`);
  const remarks: Remarks = { notes: new Set(), warnings: new Set() };
  // Tables fill the years that they lack with zeros or dashes.
  const slices = chosenSlices(candidate.main, options, remarks).map((slice) => ({
    ...slice,
    values: slice.values.map((value) => value || NaN),
  }));
  if (!slices.some(({ values }) => values.some((value) => value > 0)))
    throw new NoSeriesError(`${who} has no observed years: give a table of observations.`);
  const per = options.per ?? unitOf(who, slices);
  requirePlausible(slices, per);
  if (per > 1) remarks.notes.add(unitNote(per));
  const rates = layerOf(who, slices, 'rates', undefined, remarks.notes);
  dropProjections(who, { rates }, options, remarks.warnings);
  const years = [...rates.schedules.keys()];
  const firstYear = Math.min(...years);
  const source = sourceOf({ ...candidate, lenders: [] }, { rates }, remarks);
  for (const remark of [...remarks.notes, ...remarks.warnings])
    options.explain?.(`${who}: ${remark}`);
  return surfaceOfTfr({
    population: candidate.population,
    name: nameOf(candidate),
    firstYear,
    tfr: range(firstYear, Math.max(...years)).map(
      (year) => (rates.schedules.get(year)?.[NO_AGE.from] ?? NaN) / per,
    ),
    source,
  });
}
