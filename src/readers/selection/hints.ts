// A refusal names an option only after a reading with it has passed every check.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { ReadError, type Way } from '../messages.js';
import type { LoadOptions } from '../options.js';
import { isPartAlone } from '../surfaces/parts.js';
import type { Findings } from './findings.js';

/** Each trial reads the file again, so there are few of them. */
const MOST_TRIALS = 16;
const MOST_HINTS = 3;

type Read = (options: LoadOptions) => Promise<Findings>;

/** Some options, with those of a way added. */
function withWay(options: LoadOptions, { options: more }: Way): LoadOptions {
  return {
    ...options,
    ...more,
    columns: (options.columns ?? more.columns) && { ...options.columns, ...more.columns },
    where: (options.where ?? more.where) && { ...options.where, ...more.where },
  };
}

/** A wrong column or decimal mark could be made to pass by naming another column or a unit. */
function mayFollow({ options: first }: Way, { options: second }: Way): boolean {
  return !(first.columns ?? first.decimal) || !(second.columns ?? second.per);
}

function phraseOf({ options, when, isExample }: Way): string {
  const [[name, value]] = Object.entries(options);
  return [option(name, isExample ? undefined : value), when].filter(Boolean).join(' ');
}

/** A refusal as it should be shown: with those of its ways that lead to a sound reading. */
export async function withWorkingHints(
  error: unknown,
  options: LoadOptions,
  read: Read,
): Promise<unknown> {
  if (!(error instanceof ReadError) || !error.choice) return error;
  let trials = 0;

  /** A way works if it gives a surface, or a further question that has a working answer. */
  async function works(before: LoadOptions, way: Way, mayAskAgain: boolean): Promise<boolean> {
    if (++trials > MOST_TRIALS) return false;
    const tried = withWay(before, way);
    try {
      return !(await read(tried)).surfaces.some(isPartAlone);
    } catch (next) {
      if (!(next instanceof InputError)) throw next;
      const ways = (mayAskAgain && next instanceof ReadError && next.choice?.ways) || [];
      for (const further of ways.filter((each) => mayFollow(way, each))) {
        if (await works(tried, further, false)) return true;
      }
      return false;
    }
  }

  // Births that still lack their women are a sound reading.
  const asked = { ...options, needs: undefined, explain: undefined };
  const working: Way[] = [];
  for (const way of error.choice.ways) {
    if (working.length < MOST_HINTS && (await works(asked, way, true))) working.push(way);
  }
  if (working.length === 0) return error;
  return new InputError(`${error.choice.fault}: give ${working.map(phraseOf).join(', or ')}.`);
}
