// Makes a surface from one population's part of a file, and of a second file with its women.
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { formatValue } from '../../core/table.js';
import type { Shape } from '../../demography/shape.js';
import { Surface, type Source } from '../../demography/surface.js';
import { NoSeriesError, yearRuns } from '../messages.js';
import type { LoadOptions, Quantity } from '../options.js';
import { nameOfCode } from '../populations.js';
import type { Slice } from '../tables/slice.js';
import type { Publisher } from '../tables/traits.js';
import { chosenSlices, layerOf, type Holding, type Layer } from './layers.js';
import {
  findUnit,
  isPlausibleTfr,
  requireOneUnit,
  requireWholeSchedule,
  typicalSum,
  unitNote,
} from './plausible.js';
import type { Schedules } from './schedules.js';

/** What one surface is made from. */
export interface Candidate {
  /** The code that the surface will have. */
  population: string;
  main: Holding;
  women?: Holding;
}

type Layers = Partial<Record<Quantity, Layer>>;

const CREDITS: Record<Publisher, string> = {
  HFD: 'Human Fertility Database. Max Planck Institute for Demographic Research (Germany) and Vienna Institute of Demography (Austria). www.humanfertility.org, CC BY 4.0.',
  HFC: 'Human Fertility Collection. Max Planck Institute for Demographic Research (Germany) and Vienna Institute of Demography (Austria).',
  Eurostat: 'Eurostat.',
  WPP: 'United Nations, World Population Prospects.',
};
/** Ages outside these are kept only where they have births. */
const USUAL_AGES = [12, 55];
const POSSIBLE_AGES = [8, 70];

/** What unlabelled numbers are. Whole numbers could be births or rates per 1,000 alike. */
function guessQuantity(who: string, slices: readonly Slice[], hasWomen: boolean): Quantity {
  const areWhole = slices.every(({ values }) =>
    values.every((value) => Number.isInteger(value) || Number.isNaN(value)),
  );
  if (hasWomen)
    return slices.every(({ values }) => values.every((value) => !(value >= 1)))
      ? 'rates'
      : 'births';
  if (!areWhole) return 'rates';
  throw new InputError(
    `${who} does not say whether its whole numbers are rates or counts: give --values rates, or --values births with --exposure FILE.`,
  );
}

function byQuantity(
  who: string,
  slices: readonly Slice[],
  options: LoadOptions,
  hasWomen: boolean,
): Map<Quantity, Slice[]> {
  const kinds = new Set(slices.map(({ quantity }) => quantity));
  const unlabelled = slices.filter(({ quantity }) => !quantity);
  // With --values, a title cannot mislead. In a table of several quantities it names the unlabelled one.
  if (options.values && kinds.size === 1) return new Map([[options.values, [...slices]]]);
  let guess = options.values ?? (options.per ? 'rates' : undefined);
  if (unlabelled.length > 0 && !kinds.has('rates') && !kinds.has('births')) {
    guess ??= guessQuantity(who, unlabelled, hasWomen || kinds.has('exposure'));
  }
  const groups = new Map<Quantity, Slice[]>();
  for (const slice of slices) {
    // An unlabelled table beside a labelled one may be its rival or its sequel, so it is not dropped.
    const quantity = slice.quantity ?? guess ?? (kinds.has('rates') ? 'rates' : 'births');
    if (!groups.has(quantity)) groups.set(quantity, []);
    groups.get(quantity)!.push(slice);
  }
  return groups;
}

function readLayers(
  who: string,
  { main, women }: Candidate,
  options: LoadOptions,
  notes: Set<string>,
): Layers {
  const groups = byQuantity(who, chosenSlices(main, options, notes), options, women !== undefined);
  if (women) {
    const slices = chosenSlices(women, options, notes);
    const counted = slices.filter(({ quantity }) => quantity === 'exposure');
    groups.set('exposure', counted.length > 0 ? counted : [...slices]);
  }
  const layers: Layers = {};
  for (const quantity of ['births', 'rates', 'exposure'] as const) {
    const slices = groups.get(quantity);
    const shape = options.shape ?? (layers.births ?? layers.rates)?.shape;
    if (slices?.length)
      layers[quantity] = layerOf(
        quantity === 'exposure' && women ? women.dataset.input.name : who,
        slices,
        quantity,
        shape,
        notes,
      );
  }
  return layers;
}

function combined(
  a: Schedules,
  b: Schedules,
  combine: (a: number, b: number) => number,
): Schedules {
  const shared = [...a].filter(([year]) => b.has(year));
  return new Map(
    shared.map(([year, schedule]) => [
      year,
      schedule.map((value, age) => combine(value, b.get(year)![age])),
    ]),
  );
}

const ratio = (a: number, b: number): number => (b > 0 ? a / b : NaN);

function ratesFromCounts(
  who: string,
  births: Layer,
  exposure: Layer,
  options: LoadOptions,
  notes: Set<string>,
): Schedules {
  const rates = combined(births.schedules, exposure.schedules, ratio);
  const tfr = typicalSum(rates);
  if (!(tfr > 0)) {
    throw new InputError(
      `${who} has births for ${yearRuns(births.schedules.keys())} and women for ${yearRuns(exposure.schedules.keys())}, with no cell in common: give the same years and ages.`,
    );
  }
  if (!isPlausibleTfr(tfr, true) || (tfr < 0.1 && !options.ages)) {
    throw new InputError(
      `${who} has births and women that give a TFR of ${formatValue(tfr)}, which is not plausible: check that both are of one population and neither is in thousands, or give --decimal.`,
    );
  }
  if (!isPlausibleTfr(tfr, options.ages !== undefined))
    notes.add(
      `The TFR is only ${formatValue(tfr)}: check that the births are all those of these women.`,
    );
  const lacking = [...births.schedules.keys()].filter((year) => !rates.has(year));
  if (lacking.length > 0) notes.add(`Births without women give no rates in ${yearRuns(lacking)}.`);
  return rates;
}

/** The rates per woman, from the file's own or from its counts. */
function findRates(
  who: string,
  layers: Layers,
  options: LoadOptions,
  notes: Set<string>,
): Schedules | undefined {
  const { rates, births, exposure } = layers;
  const counted = births && exposure && ratesFromCounts(who, births, exposure, options, notes);
  if (!rates) return counted;
  const per = options.per ?? findUnit(who, rates.schedules, rates.per, options.ages !== undefined);
  if (!options.per) requireOneUnit(who, rates.schedules, per);
  notes.add(unitNote(per));
  // Dividing by a power of ten leaves noise in the last digits.
  const scale = (value: number): number =>
    value > 0 ? Number((value / per).toPrecision(15)) : value;
  const scaled =
    per === 1
      ? rates.schedules
      : new Map([...rates.schedules].map(([year, schedule]) => [year, schedule.map(scale)]));
  const gap = counted
    ? typicalSum(combined(counted, scaled, (a, b) => Math.abs(a - b))) / typicalSum(scaled)
    : 0;
  if (gap > 0.1) {
    throw new InputError(
      `${who} has rates that differ from births over women by ${Math.round(100 * gap)}%: check the counts' units, or remove the column that is wrong.`,
    );
  }
  return scaled;
}

/** Makes up the third of rates, births and exposure from the other two. */
function completeCounts(who: string, layers: Layers, rates: Schedules, notes: Set<string>): void {
  const { births, exposure } = layers;
  if (births && exposure) return;
  if (exposure) {
    layers.births = {
      ...exposure,
      schedules: combined(rates, exposure.schedules, (a, b) => a * b),
    };
    notes.add('Births are rates times exposure, which is rough where rates are tiny.');
  } else if (births) {
    layers.exposure = { ...births, schedules: combined(births.schedules, rates, ratio) };
    notes.add('Exposure is births over rates, which is rough where rates are tiny.');
  } else {
    throw new NoSeriesError(
      `The model needs births and exposure, but ${who} has only rates: give a source with both, add --exposure FILE, or choose a model that takes rates.`,
    );
  }
}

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
      `${who} has fertility at age ${odd}: check that the ages are the mothers' and not codes, or keep some with --ages 15-49.`,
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

function sourceOf({ main, women }: Candidate, layers: Layers, notes: Set<string>): Source {
  const datasets = [...new Set([main.dataset, women?.dataset ?? main.dataset])];
  const distinct = (texts: (string | undefined)[], joint: string): string | undefined =>
    [...new Set(texts.filter(Boolean))].join(joint) || undefined;
  const isMarked = (mark: string): boolean =>
    main.slices.some(({ labels }) => /^(?:true|yes)$/i.test(labels.get(mark) ?? ''));
  const simulated = datasets.some((dataset) => dataset.simulated) || isMarked('simulated');
  const split = Object.values(layers).some((layer) => layer.split) || isMarked('split');
  if (datasets.at(-1)!.release !== main.dataset.release) {
    notes.add(
      `The two files are of different releases (${datasets.map(({ release }) => release ?? 'undated').join(' and ')}).`,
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
    notes: [...new Set([...notes, ...datasets.flatMap((dataset) => [...dataset.notes])])],
  };
}

/**
 * Builds a candidate's surface. A shape that the table does not state is taken on the caller's word
 * only if `trustShape`, since a search of a folder must not turn squares into parallelograms.
 */
export function assemble(candidate: Candidate, options: LoadOptions, trustShape: boolean): Surface {
  const { population, main } = candidate;
  const who = main.population
    ? `${population} in ${main.dataset.input.name}`
    : main.dataset.input.name;
  const notes = new Set<string>();
  const layers = readLayers(who, candidate, options, notes);
  const lead = layers.rates ?? layers.births ?? layers.exposure;
  if (!lead) throw new NoSeriesError(`${who} has no observed years: give a table of observations.`);
  const shape: Shape = lead.shape ?? options.shape ?? 'RR';
  if (!lead.shape && shape !== 'RR') {
    if (!trustShape)
      throw new NoSeriesError(
        `${who} is by year and age, and only Lexis triangles can give ${shape}: leave out --shape.`,
      );
    notes.add(`The cells were taken as ${shape} as asked, not converted.`);
  }
  if (!options.ages && lead !== layers.exposure)
    requireWholeSchedule(who, lead.schedules, lead.covers, notes);
  const rates = findRates(who, layers, options, notes);
  if (!rates) {
    const lack = layers.births
      ? 'births but no women: give the female population with --exposure FILE'
      : 'women but no births: give the births as the source, and this file with --exposure';
    if (options.needs) throw new NoSeriesError(`${who} has ${lack}.`);
    notes.add(`There are no rates, since the file has ${lack}.`);
  } else if (options.needs === 'counts') completeCounts(who, layers, rates, notes);

  const counted =
    options.needs === 'counts'
      ? combined(layers.births!.schedules, layers.exposure!.schedules, (a, b) => a + 0 * b)
      : undefined;
  const { years, ages } = extentOf(
    who,
    counted ?? rates ?? lead.schedules,
    !rates && !layers.births,
    options.ages,
  );
  if (years[1] > new Date().getFullYear())
    notes.add(`The years run to ${years[1]}: if the last are projections, set a jump-off.`);
  const width = ages[1] - ages[0] + 1;
  const grid = (schedules: Schedules = new Map()): Float64Array => {
    const values = new Float64Array((years[1] - years[0] + 1) * width).fill(NaN);
    for (const [year, schedule] of schedules) {
      if (year >= years[0] && year <= years[1])
        values.set(schedule.subarray(ages[0], ages[1] + 1), (year - years[0]) * width);
    }
    return values;
  };
  return new Surface({
    population,
    name: main.name ?? nameOfCode(population),
    shape,
    firstYear: years[0],
    firstAge: ages[0],
    lastAge: ages[1],
    rates: grid(rates),
    births: layers.births && grid(layers.births.schedules),
    exposure: layers.exposure && grid(layers.exposure.schedules),
    source: sourceOf(candidate, layers, notes),
  });
}
