// Births of one kind, such as those within marriage, over all women give only a part of the TFR.
import { quoted } from '../../core/text.js';
import type { Surface } from '../../demography/surface.js';
import { anyOf, INDICATOR, isTotal, plain } from '../labels/vocabulary.js';
import { BLOCK, headingsOf, valuesOf, type Slice } from '../tables/slice.js';

const SOURCE = anyOf(
  'source*, quelle, fonte, fuente, ref*, collection, method*, version, release, age ?def*',
);
const PART_ALONE = 'so the rates are only a part of fertility.';

/** Whether a heading's labels may divide the births, and are not just rival counts of all of them. */
export function dividesBirths(heading: string): boolean {
  return heading !== BLOCK && ![SOURCE, INDICATOR].some((list) => list.test(plain(heading)));
}

/** Warns where one label was chosen for the births, and the women are not divided in that way. */
export function warnOfPart(
  inFile: readonly Slice[],
  births: readonly Slice[],
  women: readonly Slice[],
  warnings: Set<string>,
): void {
  const isOfWomen = (label: string) => (slice: Slice) =>
    [slice.population, slice.name, ...slice.labels.values()].includes(label);
  const allBirths = inFile.filter(({ quantity }) => quantity !== 'exposure');
  for (const heading of headingsOf(births).filter(dividesBirths)) {
    const [label, other] = valuesOf(births, heading);
    const all = valuesOf(allBirths, heading);
    const isWhole = other !== undefined || all.size < 2 || !label || isTotal(label);
    if (isWhole || women.some(isOfWomen(label))) continue;
    warnings.add(
      `Only the births with ${quoted(label)} under ${quoted(heading)} are counted. The women are not divided in that way, ${PART_ALONE}`,
    );
  }
}

/** Whether a surface was given that warning. */
export function isPartAlone({ source }: Surface): boolean {
  return source.warnings?.some((warning) => warning.endsWith(PART_ALONE)) ?? false;
}
