import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import type { LoadOptions, Quantity } from '../options.js';
import type { Slice } from '../tables/slice.js';
import { chosenSlices, layerOf, type Holding, type Layer } from './layers.js';
import { couldBeRates } from './plausible.js';

/** What one surface is made from. */
export interface Candidate {
  /** The code that the surface will have. */
  population: string;
  main: Holding;
  women?: Holding;
}

/** Those of rates, births and exposure that a candidate has. */
export type Layers = Partial<Record<Quantity, Layer>>;

/** The note on a surface whose numbers could also be births. */
export const GUESSED_RATES = 'The whole numbers have no label, and were read as rates.';

function areBelowOne(slices: readonly Slice[]): boolean {
  return slices.every(
    ({ values, inThousands }) => !inThousands && !values.some((value) => value >= 1),
  );
}

/** What unlabelled numbers are. Whole numbers could be births or rates per 1,000 alike. */
function guessQuantity(
  who: string,
  slices: readonly Slice[],
  options: LoadOptions,
  hasWomen: boolean,
  notes: Set<string>,
): Quantity {
  if (hasWomen) {
    if (areBelowOne(slices)) return 'rates';
    notes.add('The numbers have no label, and were read as births.');
    return 'births';
  }
  const areWhole = slices.every(({ values }) =>
    values.every((value) => Number.isInteger(value) || Number.isNaN(value)),
  );
  if (!areWhole) return 'rates';
  const { schedules } = layerOf(who, slices, 'rates', options.shape, new Set());
  if (couldBeRates(schedules, options.ages !== undefined)) {
    notes.add(GUESSED_RATES);
    return 'rates';
  }
  throw new InputError(
    `${who} does not say whether its whole numbers are rates or counts, and they do not look like rates: give ${option('values', 'rates')} or ${option('values', 'births')}, or name its columns as in ${option('columns', { births: 'HEADING' })}.`,
  );
}

function byQuantity(
  who: string,
  slices: readonly Slice[],
  options: LoadOptions,
  hasWomen: boolean,
  notes: Set<string>,
): Map<Quantity, Slice[]> {
  const kinds = new Set(slices.map(({ quantity }) => quantity));
  const unlabelled = slices.filter(({ quantity }) => !quantity);
  // With the option `values`, a title cannot mislead. In a table of several quantities it names the unlabelled one.
  if (options.values && kinds.size === 1) return new Map([[options.values, [...slices]]]);
  // Whatever a title says, numbers that are all below one count nobody.
  if (kinds.size === 1 && (options.per || areBelowOne(slices)))
    return new Map([['rates', [...slices]]]);
  let guess = options.values ?? (options.per ? 'rates' : undefined);
  if (unlabelled.length > 0 && !kinds.has('rates') && !kinds.has('births')) {
    guess ??= guessQuantity(who, unlabelled, options, hasWomen || kinds.has('exposure'), notes);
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

/** Sorts a candidate's numbers into rates, births and exposure. */
export function readLayers(
  who: string,
  { main, women }: Candidate,
  options: LoadOptions,
  notes: Set<string>,
): Layers {
  let own = chosenSlices(main, options, notes);
  // Beside a file of women, columns for each sex are the children's.
  if (women && own.every(({ quantity }) => quantity === 'exposure'))
    own = own.map((slice) => ({ ...slice, quantity: undefined }));
  const groups = byQuantity(who, own, options, women !== undefined, notes);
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
