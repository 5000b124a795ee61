import type { FitRecord } from './fit.js';
import type { SettingRule } from './settings.js';

/** The setting that keeps a model's draws possible. */
export interface BoundedSetting {
  /** Whether the draws bend away from rates that no population could have. Off in the paper's preset. */
  bounded?: boolean;
}

/** The rule of the setting `bounded`. A model that has it must not read it while it estimates. */
export const BOUNDED_RULE: SettingRule = {
  about: 'keep the draws to what a population could do',
  choices: [true, false],
};

/** The migration of a model that gained the setting `bounded` in format 2. */
export function leftUnbounded<Settings, State>(
  record: FitRecord<object, unknown>,
): FitRecord<Settings, State> {
  const settings = { ...record.settings, bounded: false };
  return { ...record, settings } as FitRecord<Settings, State>;
}
