import { InputError } from '../../core/errors.js';
import { ambiguity } from '../messages.js';
import type { LoadOptions, Quantity } from '../options.js';
import { areWhole, haveFewWomen, type Slice } from '../tables/slice.js';
import { chosenSlices, type Remarks } from './extras.js';
import { layerOf, type Holding, type Layer } from './layers.js';
import { unitByTfr } from './own-totals.js';
import { couldBeRates } from './plausible.js';

/** What one surface is made from. */
export interface Candidate {
  /** The code that the surface will have. */
  population: string;
  main: Holding;
  women?: Holding;
  /** The population's part of other files, which may have the birth orders that `main` lacks. */
  lenders?: Holding[];
}

/** Those of rates, births and exposure that a candidate has. */
export type Layers = Partial<Record<Quantity, Layer>>;

function areBelowOne(slices: readonly Slice[]): boolean {
  return slices.every(
    ({ values, inThousands }) => !inThousands && !values.some((value) => value >= 1),
  );
}

/** What is needed to tell what a holding's numbers are. */
interface Question {
  who: string;
  holding: Holding;
  options: LoadOptions;
  notes: Set<string>;
}

/** Whole numbers could be births or rates per 1,000 alike, so only the file's own TFR makes them rates. */
function guessQuantity(
  { who, holding, options, notes }: Question,
  slices: readonly Slice[],
  hasWomen: boolean,
): Quantity {
  if (areBelowOne(slices) || (!hasWomen && !areWhole(slices))) return 'rates';
  if (hasWomen) {
    notes.add('The numbers have no label, and were read as births.');
    return 'births';
  }
  const layer = layerOf(who, slices, 'rates', options.shape, new Set());
  if (unitByTfr(holding, layer, options)) return 'rates';
  const kinds = couldBeRates(layer.schedules, options.ages !== undefined)
    ? (['rates', 'births'] as const)
    : (['births'] as const);
  throw ambiguity(
    `${who} does not say whether its whole numbers are rates or counts`,
    'say so in its title or headings',
    kinds.map((values) => ({ options: { values }, when: `if they are ${values}` })),
  );
}

/**
 * What unlabelled numbers are beside labelled ones. They may be their rival or their sequel, but
 * not if one kind is whole and the other is not.
 */
function quantityBeside(
  labelled: readonly Slice[],
  unlabelled: readonly Slice[],
): Quantity | undefined {
  const rates = labelled.filter(({ quantity }) => quantity === 'rates');
  if (rates.length > 0) return areWhole(unlabelled) && !areWhole(rates) ? undefined : 'rates';
  return areWhole(labelled) && !areWhole(unlabelled) ? 'rates' : 'births';
}

function byQuantity(
  question: Question,
  slices: readonly Slice[],
  hasWomen: boolean,
): Map<Quantity, Slice[]> {
  const { options, notes } = question;
  const kinds = new Set(slices.map(({ quantity }) => quantity));
  // With the option `values`, a title cannot mislead. In a table of several quantities it names the unlabelled one.
  if (options.values && kinds.size === 1) return new Map([[options.values, [...slices]]]);
  // Whatever a title says, numbers that are all below one count nobody.
  if (kinds.size === 1 && (options.per || areBelowOne(slices)))
    return new Map([['rates', [...slices]]]);
  const unlabelled = slices.filter(({ quantity }) => !quantity);
  const labelled = slices.filter(({ quantity }) => quantity === 'rates' || quantity === 'births');
  let guess = options.values;
  if (unlabelled.length > 0 && !guess) {
    if (labelled.length > 0) guess = quantityBeside(labelled, unlabelled);
    else
      guess = options.per
        ? 'rates'
        : guessQuantity(question, unlabelled, hasWomen || kinds.has('exposure'));
    if (!guess) notes.add('Whole numbers with no label were left out, since the file has rates.');
  }
  const groups = new Map<Quantity, Slice[]>();
  for (const slice of slices) {
    const quantity = slice.quantity ?? guess;
    if (!quantity) continue;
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
  remarks: Remarks,
): Layers {
  const { notes } = remarks;
  let own = chosenSlices(main, options, remarks);
  // Beside a file of women, columns for each sex are the children's.
  if (women && own.every(({ quantity }) => quantity === 'exposure'))
    own = own.map((slice) => ({ ...slice, quantity: undefined }));
  const groups = byQuantity({ who, holding: main, options, notes }, own, women !== undefined);
  if (women) {
    const slices = chosenSlices(women, options, remarks);
    const counted = slices.filter(({ quantity }) => quantity === 'exposure');
    groups.set('exposure', counted.length > 0 ? counted : [...slices]);
  }
  const isTiny = haveFewWomen(groups.get('exposure') ?? []);
  const layers: Layers = {};
  for (const quantity of ['rates', 'births', 'exposure'] as const) {
    const slices = groups.get(quantity);
    if (!slices?.length) continue;
    const shape = options.shape ?? (layers.births ?? layers.rates)?.shape;
    const whose = quantity === 'exposure' && women ? women.dataset.input.name : who;
    try {
      layers[quantity] = layerOf(whose, slices, quantity, shape, notes, isTiny);
    } catch (error) {
      // Where a table has both, its rates are used, and its counts must not stand in their way.
      if (!(error instanceof InputError) || !layers.rates || women || options.needs === 'counts')
        throw error;
      notes.add(
        `The ${quantity === 'births' ? 'births' : 'women'} beside the rates were left out: ${error.message}`,
      );
    }
  }
  return layers;
}
