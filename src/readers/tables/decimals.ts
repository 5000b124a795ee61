import { option } from '../../core/option-names.js';
import type { Mark, Reading } from '../labels/numbers.js';
import { ambiguity } from '../messages.js';
import type { ReadOptions } from '../options.js';
import { ageOfCell, type Slice } from './slice.js';

const MARK_NAMES = { '.': 'point', ',': 'comma' } as const;

/** Settles numbers like 1.234 once a whole table has shown which decimal mark it uses. */
export class DecimalMarks {
  /** The first line that proves each mark. */
  readonly #proof = new Map<Mark, number>();
  readonly #doubts = { '.': new Map<Slice, number[]>(), ',': new Map<Slice, number[]>() };

  /** Takes note of the number that is about to be added to a slice. */
  see(reading: Reading, slice: Slice, line: number): void {
    if (reading.proves && !this.#proof.has(reading.proves)) this.#proof.set(reading.proves, line);
    if (!reading.doubtful) return;
    const doubts = this.#doubts[reading.doubtful];
    if (!doubts.has(slice)) doubts.set(slice, []);
    doubts.get(slice)!.push(slice.values.length);
  }

  /** Corrects the numbers whose mark groups thousands, and notes what was only inferred. */
  settle(place: string, decimal: ReadOptions['decimal'], notes: Set<string>): void {
    for (const mark of ['.', ','] as const) {
      for (const [slice, doubts] of this.#doubts[mark]) {
        const proved = decimal
          ? MARK_NAMES[mark] !== decimal
          : this.#provedToGroup(place, mark, slice.lines[doubts[0]]);
        if (!(proved ?? seemsToGroup(slice, doubts))) continue;
        for (const i of doubts) slice.values[i] = Math.round(1000 * slice.values[i]);
        if (proved === undefined) {
          notes.add(
            `Numbers like 1${mark}234 were read as 1234; if they are not, give ${option('decimal', MARK_NAMES[mark])}.`,
          );
        }
      }
    }
  }

  #provedToGroup(place: string, mark: Mark, line: number): boolean | undefined {
    if (this.#proof.size < 2) return this.#proof.size === 0 ? undefined : !this.#proof.has(mark);
    throw ambiguity(
      `${place} has a decimal point on line ${this.#proof.get('.')} and a decimal comma on line ${this.#proof.get(',')}, so the number on line ${line} could be either`,
      'use one decimal mark throughout',
      Object.values(MARK_NAMES).map((decimal) => ({
        options: { decimal },
        when: `if 1${mark}234 is ${decimal === MARK_NAMES[mark] ? 'under 2' : 'over a thousand'}`,
      })),
    );
  }
}

/** Rates per 1,000 rise steeply to a peak in the tens or hundreds, and do not go on into old age. */
function looksPerThousand({ values, cells }: Slice): boolean {
  const peak = values.reduce((most, value) => Math.max(most, value));
  return (
    peak > 50 &&
    peak < 600 &&
    values.some((value) => value < peak / 4) &&
    cells.every((cell) => ageOfCell(cell).from < 60)
  );
}

/** Counts are whole. So are rates that have whole numbers in the hundreds beside the doubtful ones. */
function seemsToGroup(slice: Slice, doubts: readonly number[]): boolean {
  if (slice.orRates && doubts.length === slice.values.length && looksPerThousand(slice))
    return false;
  if (slice.quantity === 'births' || slice.quantity === 'exposure') return !slice.inThousands;
  if (doubts.length === slice.values.length)
    return !slice.quantity && !slice.orRates && !looksPerThousand(slice);
  const doubtful = new Set(doubts);
  return slice.values.some((value, i) => value >= 10 && !doubtful.has(i));
}
