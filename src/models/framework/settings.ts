import { InputError, nearest } from '../../core/errors.js';
import { accepts, describeRule, type OptionRule } from '../../core/options.js';

/** The value of one of a model's settings. */
export type SettingValue = string | number | boolean;

/** What one setting accepts. */
export interface SettingRule extends OptionRule {
  /** One line for `--help`, with the paper's symbol where there is one. */
  about: string;
}

/** A model's settings: what each accepts, the defaults, and named sets of changes to them. */
export interface SettingsSchema<Settings> {
  name: string;
  rules: { readonly [Key in keyof Settings]-?: SettingRule };
  /** Those that forecast best. */
  defaults: Settings;
  /** What the paper changes. A model whose defaults are its paper's gives `{}`. */
  presets: { paper: Partial<Settings> };
}

/** Settings as a user gives them: any of them, on top of the defaults or of the paper's. */
export type ModelOptions<Settings> = Partial<Settings> & { preset?: 'paper' };

/** The accepted value that `given` stands for. Text is read too, as the command line gives it. */
function accepted(rule: SettingRule, given: unknown): SettingValue | undefined {
  const choice = rule.choices?.find((value) => String(value) === String(given));
  if (choice !== undefined || !rule.range) return choice;
  const number = typeof given === 'string' && given.trim() !== '' ? Number(given) : given;
  return typeof number === 'number' && accepts(rule, number) ? number : undefined;
}

/** The full settings that some options ask for. Throws on an unknown name or a bad value. */
export function resolveSettings<Settings extends object>(
  schema: SettingsSchema<Settings>,
  options: object,
): Settings {
  const { preset, ...given } = options as Record<string, unknown>;
  if (preset !== undefined && preset !== 'paper') {
    throw new InputError(`${schema.name} has no preset "${String(preset)}": use "paper".`);
  }
  const rules: Record<string, SettingRule> = schema.rules;
  const settings: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, key)) {
      const known = nearest(key, Object.keys(rules), Infinity);
      const advice = known.length > 0 ? `use ${known.join(', ')}` : 'it takes none';
      throw new InputError(`${schema.name} has no setting "${key}": ${advice}.`);
    }
    settings[key] = accepted(rules[key], value);
    if (settings[key] === undefined) {
      throw new InputError(
        `The setting ${key} of ${schema.name} is "${String(value)}": give ${describeRule(rules[key])}.`,
      );
    }
  }
  return { ...schema.defaults, ...(preset && schema.presets.paper), ...settings };
}
