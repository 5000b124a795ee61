import type { Shape } from '../../demography/shape.js';
import type { LoadOptions } from '../options.js';
import { identity } from '../populations.js';
import type { Input } from './inputs.js';

/** What the name of an HFD file says: `CHEbirthsRRbo.txt`, or `asfrVV.txt` for all populations. */
export interface HfdName {
  population?: string;
  item: string;
  shape: Shape | 'TR';
  /** `bo` for a file by birth order, `pa` for one by parity. */
  detail: string;
}

const FILE_NAME = /^([A-Z][A-Z_]{2,7})?([a-z]+)(RR|TR|VH|VV)(bo|pac?)?(?![a-z])/;
/** Other tables of the HFD, which have ages but are not rates, births or exposure. */
const OTHER_TABLE =
  /^(?:[A-Z][A-Z_]{2,7})?(?:[cp]ftc?|mic?|pmabc?|patfrc?|parity|monthly|births)\.txt$/;
const ITEMS = ['asfr', 'births', 'expos'];

/** Reads the name of an HFD file. Any other name gives undefined. */
export function hfdName(fileName: string): HfdName | undefined {
  const [, population, item, shape, detail = ''] = FILE_NAME.exec(fileName) ?? [];
  return item ? { population, item, shape: shape as HfdName['shape'], detail } : undefined;
}

/** Whether a file's name says that it is from the HFD. */
export function isNamedHfd(fileName: string): boolean {
  return hfdName(fileName) !== undefined || /(?<![a-z])hfd(?![a-z])/i.test(fileName);
}

/** The name of the exposure file that goes with an HFD births file, and the other way round. */
export function partnerName(fileName: string): string | undefined {
  const item = hfdName(fileName)?.item;
  if (item === 'births') return fileName.replace(/births(..)(?:bo)?/, 'expos$1');
  return item === 'expos' ? fileName.replace('expos', 'births') : undefined;
}

/** Leaves out the HFD files whose names show that they cannot give the series that is wanted. */
export function worthReading(
  inputs: readonly Input[],
  { population, shape, needs }: LoadOptions,
): Input[] {
  const key = (folder: string, name: HfdName): string =>
    [folder, name.population, name.item, name.shape, name.detail].join('\n');
  const names = inputs.map((input) => hfdName(input.name));
  const present = new Set(names.map((name, i) => name && key(inputs[i].folder, name)));
  const wanted = inputs.filter((input, i) => {
    const name = names[i];
    if (!name) return !(OTHER_TABLE.test(input.name) && present.size > 1);
    const has = (change: Partial<HfdName>): boolean =>
      present.has(key(input.folder, { ...name, ...change }));
    const hasIn = (other: Shape): boolean =>
      (name.item === 'asfr' ? ['asfr'] : ['births', 'expos']).every((item) =>
        has({ item, shape: other, detail: '' }),
      );
    if (!ITEMS.includes(name.item) || name.detail.startsWith('pa')) return false;
    if (name.detail === 'bo' && has({ detail: '' })) return false;
    if (population && name.population && identity(name.population) !== identity(population))
      return false;
    if (
      needs === 'counts' &&
      name.item === 'asfr' &&
      has({ item: 'births' }) &&
      has({ item: 'expos' })
    )
      return false;
    return name.shape === (shape ?? 'RR') || !hasIn(shape ?? 'RR');
  });
  // Exposure is of no use without a file of births.
  const hasBirths = names.some((name) => name?.item === 'births' && !name.population);
  const useful = wanted.filter((input) => hasBirths || !/^expos[A-Z]{2}/.test(input.name));
  return useful.length > 0 ? useful : wanted;
}
