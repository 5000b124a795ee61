import { messageOf } from '../core/errors.js';
import { formatValue } from '../core/table.js';

/** What {@link checkExercise} takes. */
export interface ExerciseCheck {
  /** Computes the student's answer. It gives `undefined` while the exercise is unsolved. */
  answer: () => unknown;
  /** The number, or numbers, that are right. */
  expected: number | readonly number[];
  /** How far off an answer may be. Default 1e-9. */
  tolerance?: number;
  /** Shown until the answer is right. */
  hint: string;
  /** Throw unless the answer is right. The solutions set it, so that a wrong one stops their run. */
  strict?: boolean;
}

function isNumberList(value: unknown): value is ArrayLike<number> {
  return (
    value instanceof Float64Array ||
    (Array.isArray(value) && value.every((item) => typeof item === 'number'))
  );
}

/** What is wrong with an answer, as the rest of a sentence. Undefined if nothing is. */
function faultOf(
  given: unknown,
  { expected, tolerance = 1e-9 }: ExerciseCheck,
): string | undefined {
  if ([given].flat().every((item) => item === undefined))
    return 'is waiting for you: fill in the cell above, run it, then run this one.';
  const isWrong = (value: number, right: number): boolean =>
    !(Math.abs(value - right) <= tolerance);
  const spoken = (value: number): string =>
    Number.isNaN(value)
      ? 'NaN (is a value undefined, or an index out of range?)'
      : formatValue(value);
  if (typeof expected === 'number') {
    if (typeof given !== 'number') return 'is not right yet: the answer should be one number.';
    return isWrong(given, expected) ? `is not right yet: you got ${spoken(given)}.` : undefined;
  }
  if (!isNumberList(given) || given.length !== expected.length) {
    return `is not right yet: the answer should be an array of ${expected.length} numbers.`;
  }
  const wrong = expected.findIndex((right, i) => isWrong(given[i], right));
  return wrong < 0
    ? undefined
    : `is not right yet: at index ${wrong} you got ${spoken(given[wrong])}.`;
}

/**
 * Says whether an exercise is solved. An answer that is missing, wrong or throws gets a hint, and
 * the notebook runs on.
 *
 * @example
 * ```ts
 * await checkExercise('1.1', { answer: () => tfr(2000), expected: 1.54, tolerance: 0.01, hint: 'Add the rates.' });
 * ```
 */
export async function checkExercise(name: string, check: ExerciseCheck): Promise<void> {
  let fault: string | undefined;
  try {
    fault = faultOf(await check.answer(), check);
  } catch (error) {
    if (error instanceof Error && error.name === 'AbortError') throw error;
    fault = `is not right yet: your code stopped with "${messageOf(error)}".`;
  }
  if (fault === undefined) return console.log(`Exercise ${name} is right.`);
  if (check.strict) throw new Error(`Exercise ${name} ${fault}`);
  console.log(`Exercise ${name} ${fault}\nHint: ${check.hint}`);
}
