import { InputError, nearest } from '../core/errors.js';
import type { AnyDefinition } from './framework/definition.js';
import { createModel, type Model } from './framework/model.js';
import type { SettingValue } from './framework/settings.js';
import { definition as freeze } from './freeze/model.js';
import { definition as gammaKriging } from './gamma-kriging/model.js';
import { definition as hyndmanUllah } from './hyndman-ullah/model.js';
import { definition as lee } from './lee/model.js';
import { definition as lexisMap } from './lexis-map/model.js';
import { definition as mixture } from './mixture/model.js';
import { definition as myrskyla } from './myrskyla/model.js';
import { definition as pooled } from './pooled/model.js';
import { definition as schmertmann } from './schmertmann/model.js';
import { definition as sevcikova } from './sevcikova/model.js';
import { definition as skewedProcess } from './skewed-process/model.js';

/** Every built-in model. */
export const DEFINITIONS: readonly AnyDefinition[] = [
  pooled,
  mixture,
  skewedProcess,
  lexisMap,
  gammaKriging,
  freeze,
  myrskyla,
  schmertmann,
  sevcikova,
  lee,
  hyndmanUllah,
];

/** The definition of the built-in model with this name. */
export function definitionNamed(name: string): AnyDefinition {
  const found = DEFINITIONS.find((definition) => definition.name === name);
  if (found) return found;
  const names = DEFINITIONS.map((definition) => definition.name);
  throw new InputError(
    `There is no model "${name}": use ${nearest(name, names, Infinity).join(', ')}.`,
  );
}

/** A built-in model by its command-line name, such as `lexis-map`. */
export function modelNamed(
  name: string,
  options: Record<string, SettingValue | undefined> = {},
): Model {
  return createModel(definitionNamed(name), options);
}
