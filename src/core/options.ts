import { InputError, requireWhole } from './errors.js';
import { LIMITS } from './limits.js';
import { nameOf } from './option-names.js';
import { quoted } from './text.js';

/** What one option accepts. */
export interface OptionRule {
  /** The words or booleans that it accepts. */
  choices?: readonly (string | boolean)[];
  /** The smallest and largest number that it accepts. */
  range?: readonly [number, number];
  /** Whether a number must be whole. */
  whole?: boolean;
}

/** The rule of a whole number from `min` to `max`. */
export function wholeFrom(min: number, max: number): OptionRule {
  return { range: [min, max], whole: true };
}

/** The rules of all long work. */
export const WORK_RULES = { threads: wholeFrom(1, LIMITS.threads) };

/** The rules of all that runs chains. */
export const CHAIN_RULES = {
  chains: wholeFrom(1, LIMITS.chains),
  draws: wholeFrom(1, LIMITS.draws),
  warmup: wholeFrom(0, LIMITS.draws),
};

/** What a rule accepts, in words. */
export function describeRule({ choices = [], range, whole }: OptionRule): string {
  const numbers = range && `a ${whole ? 'whole ' : ''}number from ${range[0]} to ${range[1]}`;
  return [...choices, ...(numbers ? [numbers] : [])].join(' or ');
}

/** Whether a rule accepts a value. */
export function accepts({ choices = [], range, whole }: OptionRule, value: unknown): boolean {
  if (typeof value !== 'number') return choices.includes(value as string);
  if (!range || (whole && !Number.isInteger(value))) return false;
  return value >= range[0] && value <= range[1];
}

/** Throws on the first option that is given and breaks its rule. Options without a rule pass. */
export function checkOptions(options: object, rules: Readonly<Record<string, OptionRule>>): void {
  for (const [name, rule] of Object.entries(rules)) {
    const value: unknown = Reflect.get(options, name);
    if (value === undefined || accepts(rule, value)) continue;
    const given = typeof value === 'number' ? value : quoted(String(value));
    const fix = rule.range
      ? `give ${describeRule(rule)}`
      : `choose from ${rule.choices?.join(', ')}`;
    throw new InputError(`${nameOf(name)} is ${given}: ${fix}.`);
  }
}

/** Throws unless `ages` are a first and a last age. `name` is the option that gave them. */
export function requireAgeSpan(ages: readonly [number, number], name: string): void {
  requireWhole(`The first age of ${name}`, ages[0], 0, 70);
  requireWhole(`The last age of ${name}`, ages[1], ages[0], 70);
}
