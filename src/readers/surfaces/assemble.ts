// Makes a surface from one population's part of a file, and of a second file with its women.
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { option } from '../../core/option-names.js';
import type { Shape } from '../../demography/shape.js';
import { Surface, type Source } from '../../demography/surface.js';
import { NoSeriesError } from '../messages.js';
import type { LoadOptions } from '../options.js';
import { nameOfCode } from '../populations.js';
import type { Publisher } from '../tables/traits.js';
import type { Remarks } from './extras.js';
import { orderGrids } from './order-grids.js';
import { warnOfPart } from './parts.js';
import { requireWholeSchedule, totalOf, typicalSchedule } from './plausible.js';
import { dropProjections } from './projections.js';
import { readLayers, type Candidate, type Layers } from './quantities.js';
import { combined, completeCounts, findRates, onlyRates } from './rates.js';
import type { Schedules } from './schedules.js';
import { fillThinTails, type Grids } from './thin-tails.js';

/** Whom to credit for each publisher's data. */
export const CREDITS: Record<Publisher, string> = {
  HFD: 'Human Fertility Database. Max Planck Institute for Demographic Research (Germany) and Vienna Institute of Demography (Austria). www.humanfertility.org, CC BY 4.0.',
  HFC: 'Human Fertility Collection. Max Planck Institute for Demographic Research (Germany) and Vienna Institute of Demography (Austria).',
  Eurostat: 'Eurostat.',
  WPP: 'United Nations, World Population Prospects, CC BY 3.0 IGO.',
};
/** Ages outside these are kept only where they have births. */
const USUAL_AGES = [12, 55];
const POSSIBLE_AGES = [8, 70];

/** The years and ages that have values. */
function extentOf(
  who: string,
  schedules: Schedules,
  areWomen: boolean,
  wanted: LoadOptions['ages'],
): { years: number[]; ages: number[] } {
  const [seen, positive] = [new Set<number>(), new Set<number>()];
  for (const schedule of schedules.values()) {
    for (let age = 0; age < schedule.length; age++) {
      if (schedule[age] >= 0) seen.add(age);
      if (schedule[age] > 0 && !areWomen) positive.add(age);
    }
  }
  const [low, high] = wanted ?? [0, Infinity];
  const ages = [...seen].filter(
    (age) =>
      age >= low &&
      age <= high &&
      (positive.has(age) || (age >= USUAL_AGES[0] && age <= USUAL_AGES[1])),
  );
  const odd = ages.find((age) => age < POSSIBLE_AGES[0] || age > POSSIBLE_AGES[1]);
  if (odd !== undefined)
    throw new InputError(
      `${who} has fertility at age ${odd}: check that the ages are the mothers' and not codes, and remove any that are not.`,
    );
  if (ages.length === 0)
    throw new InputError(
      `${who} has no values at ages ${(wanted ?? USUAL_AGES).join('–')}: check the ages.`,
    );
  const years = [...schedules]
    .filter(([, schedule]) => ages.some((age) => schedule[age] >= 0))
    .map(([year]) => year);
  const span = (values: number[]): number[] => [Math.min(...values), Math.max(...values)];
  if (span(years)[1] - span(years)[0] >= LIMITS.years) {
    throw new InputError(
      `${who} runs from ${span(years).join(' to ')}, over the limit of ${LIMITS.years} years: check the years.`,
    );
  }
  return { years: span(years), ages: span(ages) };
}

/** What messages call a candidate. */
export function whoIs({ population, main }: Candidate): string {
  const { name } = main.dataset.input;
  return main.population ? `${population} in ${name}` : name;
}

/** A candidate's full name, if it is known. */
export function nameOf({ population, main }: Candidate): string | undefined {
  return main.name ?? (main.hasOwnCode ? undefined : nameOfCode(population));
}

/** Where a candidate's numbers came from, and how they were read. */
export function sourceOf(
  { main, women, lenders = [] }: Candidate,
  layers: Layers,
  { notes, warnings }: Remarks,
): Source {
  const datasets = [...new Set([main, women ?? main, ...lenders].map(({ dataset }) => dataset))];
  const distinct = (texts: (string | undefined)[], joint: string): string | undefined =>
    [...new Set(texts.filter(Boolean))].join(joint) || undefined;
  const isMarked = (mark: string): boolean =>
    main.slices.some(({ labels }) => /^(?:true|yes)$/i.test(labels.get(mark) ?? ''));
  const simulated = datasets.some((dataset) => dataset.simulated) || isMarked('simulated');
  const split = Object.values(layers).some((layer) => layer.split) || isMarked('split');
  const interpolated = layers.rates?.interpolated || isMarked('interpolated');
  if (interpolated) {
    warnings.add(
      "Single years were interpolated from periods of several. They are smoother than real years, so a forecast's intervals will be too narrow.",
    );
  }
  if (datasets.some(({ release }) => release !== main.dataset.release)) {
    notes.add(
      `The ${datasets.length > 2 ? '' : 'two '}files are of different releases (${distinct(
        datasets.map(({ release }) => release ?? 'undated'),
        ' and ',
      )}).`,
    );
  }
  return {
    name: datasets.map(({ input }) => input.name).join(' + '),
    release: distinct(
      datasets.map(({ release }) => release),
      ' and ',
    ),
    digest: datasets.map(({ digest }) => digest).join(' + '),
    credit: simulated
      ? 'Simulated data, not observations.'
      : distinct(
          datasets.map(({ publisher }) => publisher && CREDITS[publisher]),
          ' ',
        ),
    ...(simulated && { simulated }),
    ...(split && { split }),
    ...(interpolated && { interpolated }),
    ...(warnings.size > 0 && { warnings: [...warnings] }),
    notes: [...new Set([...notes, ...datasets.flatMap((dataset) => [...dataset.notes])])],
  };
}

/** The surface's grids, over the years and ages that `extent` has values for. */
function gridsOf(
  who: string,
  extent: Schedules,
  layers: Layers,
  rates: Schedules | undefined,
  wanted: LoadOptions['ages'],
): Grids {
  const { years, ages } = extentOf(who, extent, !rates && !layers.births, wanted);
  const [[firstYear, lastYear], [firstAge, lastAge]] = [years, ages];
  const width = lastAge - firstAge + 1;
  const grid = (schedules: Schedules = new Map()): Float64Array => {
    const values = new Float64Array((lastYear - firstYear + 1) * width).fill(NaN);
    for (const [year, schedule] of schedules) {
      if (year < firstYear || year > lastYear) continue;
      values.set(schedule.subarray(firstAge, lastAge + 1), (year - firstYear) * width);
    }
    return values;
  };
  const [births, exposure] = [layers.births, layers.exposure].map(
    (layer) => layer && grid(layer.schedules),
  );
  return { firstYear, firstAge, lastAge, rates: grid(rates), births, exposure };
}

/** Warns where the ages that were asked for leave out a part of fertility that shows in a TFR. */
function warnOfPartialSums(
  who: string,
  rates: Schedules,
  { firstAge, lastAge }: Grids,
  warnings: Set<string>,
): void {
  const typical = typicalSchedule(rates);
  const share = totalOf(typical)
    ? totalOf(typical.slice(firstAge, lastAge + 1)) / totalOf(typical)
    : 1;
  if (share > 0.99 && firstAge <= 16 && lastAge >= 44) return;
  const part = share > 0.99 ? '' : `, which hold ${Math.round(100 * share)}% of its fertility`;
  warnings.add(
    `Only ages ${firstAge}–${lastAge} of ${who} are kept${part}, so sums over age are below the TFR.`,
  );
}

/**
 * Builds a candidate's surface. A shape that the table does not state is taken on the caller's word
 * only if `trustShape`, since a search of a folder must not turn squares into parallelograms.
 */
export function assemble(candidate: Candidate, options: LoadOptions, trustShape: boolean): Surface {
  const { population, main } = candidate;
  const who = whoIs(candidate);
  // Splitting age groups is slow, so what cannot serve is refused first.
  if (options.needs === 'counts' && main.dataset.isUnPair && !candidate.women) throw onlyRates(who);
  const remarks: Remarks = { notes: new Set(), warnings: new Set() };
  const { notes, warnings } = remarks;
  const layers = readLayers(who, candidate, options, remarks);
  dropProjections(who, layers, options, warnings);
  if (!layers.rates && layers.births && layers.exposure)
    warnOfPart(main.slices, layers.births.slices, layers.exposure.slices, warnings);
  const lead = layers.rates ?? layers.births ?? layers.exposure;
  if (!lead) throw new NoSeriesError(`${who} has no observed years: give a table of observations.`);
  const shape: Shape = lead.shape ?? options.shape ?? 'RR';
  if (!lead.shape && shape !== 'RR') {
    if (!trustShape)
      throw new NoSeriesError(
        `${who} is by year and age, and only Lexis triangles can give ${shape}: leave out ${option('shape')}.`,
      );
    notes.add(`The cells were taken as ${shape} as asked, not converted.`);
  }
  if (!options.ages && lead !== layers.exposure)
    requireWholeSchedule(who, lead.schedules, lead.covers, notes, main.dataset.hasUnread);
  const rates = findRates(who, main, layers, options, remarks);
  let extent = rates ?? lead.schedules;
  if (!rates) {
    const lack = layers.births
      ? `births but no women: give the female population with ${option('exposure')}`
      : `women but no births: give the births as the source, and this file with ${option('exposure')}`;
    if (options.needs) throw new NoSeriesError(`${who} has ${lack}.`);
    notes.add(`There are no rates, since the file has ${lack}.`);
  } else if (options.needs === 'counts') {
    completeCounts(who, layers, rates, notes);
    extent = combined(layers.births!.schedules, layers.exposure!.schedules, (births, women) =>
      women >= 0 ? births : NaN,
    );
  }
  const grids = gridsOf(who, extent, layers, rates, options.ages);
  if (rates && shape !== 'VH') fillThinTails(grids, notes);
  if (rates && options.ages) warnOfPartialSums(who, rates, grids, warnings);
  const { orders, holding = candidate.main } =
    (rates && orderGrids(who, candidate, layers, { ...grids, shape }, options, notes)) ?? {};
  const source = sourceOf({ ...candidate, lenders: [holding] }, layers, remarks);
  for (const remark of [...notes, ...warnings]) options.explain?.(`${who}: ${remark}`);
  return new Surface({ ...grids, orders, population, name: nameOf(candidate), shape, source });
}
