import type { Surface } from '../demography/surface.js';
import { loadAll } from './load.js';

/** The longest series of rates of every population in the data folder. */
export function loadReference(): Promise<readonly Surface[]> {
  return loadAll().catch(() => []);
}
