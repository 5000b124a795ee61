// Makes one table of women from their population's part of one file or several.
import { InputError } from '../../core/errors.js';
import { inTermsOf, option } from '../../core/option-names.js';
import { formatValue } from '../../core/table.js';
import { womenOf, type Women, type WomenData } from '../../demography/births/women.js';
import { range } from '../../numerics/vectors.js';
import { ReadError } from '../messages.js';
import { checkLoadOptions, type ReadOptions } from '../options.js';
import { knownIdentity } from '../populations.js';
import { CREDITS, nameOf } from '../surfaces/assemble.js';
import type { Remarks } from '../surfaces/extras.js';
import type { Holding } from '../surfaces/layers.js';
import { applyWhere, selectCells, type Cells } from '../surfaces/select.js';
import { joinTriangles } from '../surfaces/triangles.js';
import { headingsOf, valuesOf, type Slice } from '../tables/slice.js';
import { bySingleAge, type Counts } from './by-age.js';
import { holdingsOfWomen, UN_WOMEN, type WomenFiles } from './holdings.js';

/** Options of {@link loadWomen}. They are those of {@link load} that bear on a table of women. */
export interface WomenOptions extends Pick<
  ReadOptions,
  'where' | 'columns' | 'year' | 'sheet' | 'encoding' | 'decimal'
> {
  /** A code, name or ISO code. It picks one population of several, or names a file's only one. */
  population?: string;
}

/** The variant of a projection that is taken where none is asked for, and the years before it. */
const MAIN_VARIANT = /^(?:medium|main|principal|central|baseline|bsl|estimates?)\b/i;
/** A country seldom has fewer women than this at a single age, unless they are in thousands. */
const FEWEST_IN_COUNTRY = 1000;

function withMainVariant(slices: readonly Slice[], notes: Set<string>): readonly Slice[] {
  for (const heading of headingsOf(slices).filter((each) =>
    /variant|scenario|projection/i.test(each),
  )) {
    const main = slices.filter(({ labels }) => MAIN_VARIANT.test(labels.get(heading) ?? ''));
    if (main.length === 0 || main.length === slices.length) continue;
    notes.add(`Of the women's variants, ${[...valuesOf(main, heading)].join(' and ')} was taken.`);
    slices = main;
  }
  return slices;
}

/** The cells of the one series of women that some slices must come down to. */
function oneSeries(slices: readonly Slice[], notes: Set<string>): Cells {
  try {
    return selectCells(slices, 'exposure', notes);
  } catch (error) {
    const choice = error instanceof ReadError ? error.choice : undefined;
    if (!choice?.ways.some(({ options }) => options.where ?? options.sheet)) throw error;
    const [name] = Object.keys(choice.ways[0].options);
    const other = inTermsOf({ library: `, or choose it with ${option(name)}`, command: '' });
    throw new InputError(`${choice.fault}: keep only the one that has all the women${other}.`);
  }
}

/** Numbers that nothing calls thousands may still be so, if they are fractions or a country's few. */
function checkUnit(
  [{ place, headings, values }]: readonly Slice[],
  population: string,
  { warnings }: Remarks,
): void {
  const largest = values.reduce((most, value) => (value > most ? value : most), 0);
  const hasDecimals = (digits: number): boolean =>
    values.some((value) => value > 0 && value !== Number(value.toFixed(digits)));
  const isExposure = /expos|years/i.test(`${place} ${headings.join(' ')}`);
  const areFractions = !isExposure && hasDecimals(0) && !hasDecimals(3);
  const areFew = knownIdentity(population) !== undefined && largest < FEWEST_IN_COUNTRY;
  const fix = 'give them in persons, or write "thousands" in the heading';
  if (largest < 1 || (areFractions && areFew))
    throw new InputError(
      `${place} has at most ${largest} women at an age, which is too few: ${fix}.`,
    );
  if (areFew || (areFractions && largest < 10 * FEWEST_IN_COUNTRY))
    warnings.add(`The women of ${place} were read as persons. If they are thousands, ${fix}.`);
}

/** Women who are counted at the turn of each year, as the mean of those at a year's two ends. */
function atMidYear(dated: Women, countedAt: 'start' | 'end'): Counts {
  const { firstYear, lastYear, firstAge, lastAge } = dated;
  const last = countedAt === 'start' ? Math.max(firstYear, lastYear - 1) : lastYear;
  const otherEnd = (year: number): number =>
    countedAt === 'start' ? Math.min(lastYear, year + 1) : Math.max(firstYear, year - 1);
  const mean = (year: number, age: number): number =>
    (dated.count(year, age) + dated.count(otherEnd(year), age)) / 2;
  return new Map(
    range(firstYear, last).map((year) => [
      year,
      new Map(range(firstAge, lastAge).map((age) => [age, mean(year, age)])),
    ]),
  );
}

function womenFrom(counts: Counts, data: Partial<WomenData> = {}): Women {
  const years = [...counts.keys()].sort((a, b) => a - b);
  const ages = [...new Set([...counts.values()].flatMap((row) => [...row.keys()]))];
  const count = (year: number, age: number): number => counts.get(year)!.get(age) ?? NaN;
  return womenOf({ ...data, years }, [Math.min(...ages), Math.max(...ages)], count);
}

/** One file's women in persons, and whether their ages are those reached in the year. */
function countsOf(
  holding: Holding,
  options: WomenOptions,
  remarks: Remarks,
): { counts: Counts; isByCohort: boolean } {
  const { notes } = remarks;
  const { name } = holding.dataset.input;
  const isUn = UN_WOMEN.test(name);
  const chosen = withMainVariant(applyWhere(holding.slices, options.where), notes);
  const cells = oneSeries(
    isUn ? chosen.map((slice) => ({ ...slice, sex: 'female' })) : chosen,
    notes,
  );
  const { shape, countedAt, inThousands, periods } = cells.slices[0];
  if (periods || (shape === 'VH' && !cells.triangles))
    throw new InputError(
      `${name} has cells that span several years: give the women of single calendar years.`,
    );
  const unit = isUn || inThousands ? 1000 : 1;
  if (unit > 1) notes.add('The women are given in thousands.');
  else checkUnit(cells.slices, options.population ?? holding.population ?? '', remarks);
  const numbers = cells.triangles ? joinTriangles(cells, 'RR', false) : cells;
  const counts = bySingleAge(
    { ...numbers, values: numbers.values.map((value) => value * unit) },
    notes,
  );
  if (counts.size === 0)
    throw new InputError(`${name} has no women by age: give single ages, or groups of up to ten.`);
  if (!countedAt || cells.triangles)
    return { counts, isByCohort: shape === 'VV' && !cells.triangles };
  notes.add("A year's women are the mean of those at its start and at its end.");
  return { counts: atMidYear(womenFrom(counts), countedAt), isByCohort: false };
}

/** Files that are joined, such as an estimate and a projection, may be in different units. */
function requireOneUnit(place: string, counts: Counts): void {
  const years = [...counts.keys()].sort((a, b) => a - b);
  const peaks = years.map((year) => Math.max(...counts.get(year)!.values()));
  const i = peaks.findIndex((peak, j) => Math.abs(Math.log10(peak / peaks[j - 1])) > 2);
  if (i < 0) return;
  throw new InputError(
    `${place} has up to ${formatValue(peaks[i - 1])} women at an age in ${years[i - 1]} and ${formatValue(peaks[i])} in ${years[i]}: give all years in one unit.`,
  );
}

/** The women in some files. Where two have a year, it comes from the one that starts first. */
export async function womenIn(files: WomenFiles, options: WomenOptions): Promise<Women> {
  checkLoadOptions(options);
  const remarks: Remarks = { notes: new Set(), warnings: new Set() };
  const holdings = await holdingsOfWomen(files, options, remarks.warnings);
  const parts = holdings
    .map((holding) => countsOf(holding, options, remarks))
    .sort((a, b) => Math.min(...b.counts.keys()) - Math.min(...a.counts.keys()));
  const counts = new Map(parts.flatMap((part) => [...part.counts]));
  requireOneUnit(files.place, counts);
  const datasets = holdings.map(({ dataset }) => dataset);
  const [main] = holdings;
  const publisher = UN_WOMEN.test(main.dataset.input.name) ? 'WPP' : main.dataset.publisher;
  const population = options.population ?? main.population;
  if (counts.size <= Math.max(...counts.keys()) - Math.min(...counts.keys()))
    remarks.notes.add('The women of the years that are not given were interpolated along cohorts.');
  return womenFrom(counts, {
    population,
    name: population && nameOf({ population, main }),
    shape: parts[0].isByCohort ? 'VV' : 'RR',
    source: {
      name: datasets.map(({ input }) => input.name).join(' + '),
      digest: datasets.map(({ digest }) => digest).join(' + '),
      credit: publisher && CREDITS[publisher],
      simulated: datasets.some(({ simulated }) => simulated),
      notes: [...remarks.notes],
      warnings: [...remarks.warnings],
    },
  });
}
