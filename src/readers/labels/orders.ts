// Birth orders as tables write them: "1", "GE4", "5 or more", "6th and 7th", "ASFR5p", "UNK".
import type { AgeGroup } from '../../demography/split-ages.js';
import { OPEN } from './ages.js';
import { anyOf, BIRTH_ORDER, plain } from './vocabulary.js';

/** The orders that a label covers, both ends included. An unknown order runs from 0 to 0. */
export type OrderGroup = AgeGroup;

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth'];
const UNKNOWN = anyOf(
  'unk*, unbek*, inconnu, ignoto, desconocido, not (?:stated|known), unspecified, na, ns',
);
const AND_HIGHER = anyOf(
  'p, ge, gt, plus, more, higher, over, above, later, subsequent, mehr, weitere*, mas, piu, oltre',
);
/** The other words that a column of one order may have in its heading. */
const BESIDE_ORDER =
  /^(?:\d+|asfr|bo?|births?|rates?|live|child|children|ord|of|st|nd|rd|th|and|or|to)$/;

/** A label's words, with ordinals as numbers and numbers set apart. */
function wordsOf(label: string): string[] {
  return (
    plain(label.replace(/\+|≥|>=/, ' plus ').replace('>', ' gt '))
      .match(/\d+|[^\d ]+/g)
      ?.map((word) => String(ORDINALS.indexOf(word) + 1 || word)) ?? []
  );
}

/** The orders that a label in a column of birth orders stands for. */
export function orderNamed(label: string): OrderGroup | undefined {
  const said = wordsOf(label);
  if (UNKNOWN.test(said.join(' '))) return { from: 0, to: 0 };
  const numbers = said.map(Number).filter(Number.isInteger);
  const from = numbers[0] + Number(said.includes('gt') || said.includes('than'));
  if (!(from >= 1 && from <= 30)) return undefined;
  return { from, to: AND_HIGHER.test(said.join(' ')) ? OPEN : Math.max(...numbers) };
}

/** The orders that a column's heading stands for, if it speaks of nothing else. */
export function orderHeaded(heading: string): OrderGroup | undefined {
  const isKnown = (word: string): boolean =>
    [BESIDE_ORDER, BIRTH_ORDER, AND_HIGHER, UNKNOWN].some((list) => list.test(word));
  return wordsOf(heading.replace(/not \w+/i, 'unk')).every(isKnown)
    ? orderNamed(heading)
    : undefined;
}

/** Whether some groups are the first order, the second and so on, each once. */
export function areSuccessive(groups: readonly (OrderGroup | undefined)[]): boolean {
  if (!groups.every((group) => group !== undefined)) return false;
  const known = groups.filter(({ to }) => to > 0).sort((a, b) => a.from - b.from);
  return known.length > 1 && known.every(({ from }, i) => from === (known[i - 1]?.to ?? 0) + 1);
}
