import { distance } from 'fastest-levenshtein';

/**
 * The caller's input cannot be used. The message is one line that names the cause, the place and
 * the fix. The command line prints it and exits with code 2.
 */
export class InputError extends Error {
  /** The name of the error's class. */
  override readonly name: string = 'InputError';
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The candidates that are spelt most like `word`, nearest first. */
export function nearest(word: string, candidates: readonly string[], count = 3): string[] {
  const wanted = word.toLowerCase();
  const cost = (candidate: string): number => {
    const text = candidate.toLowerCase();
    return text.startsWith(wanted) || wanted.startsWith(text) ? 0.5 : distance(wanted, text);
  };
  return [...candidates].sort((a, b) => cost(a) - cost(b)).slice(0, count);
}

/** Returns `value` if it is a whole number from `min` to `max`, and throws otherwise. */
export function requireWhole(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new InputError(`${name} is ${value}: give a whole number from ${min} to ${max}.`);
}
