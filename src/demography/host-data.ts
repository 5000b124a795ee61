import { InputError } from '../core/errors.js';
import { host } from '../core/host.js';
import type { Surface } from './surface.js';

/** The populations of the standard back-test. */
export interface StandardData {
  /** The rates that are fitted and scored. */
  data: readonly Surface[];
  /** Births and exposure, for the models that need them. */
  counts: readonly Surface[];
}

declare module '../core/host.js' {
  interface Host {
    /** The other populations that models learn from when the caller gives none. */
    loadReference?: (data?: readonly Surface[]) => Promise<readonly Surface[]>;
    /** What a back-test takes when the caller gives no data. */
    loadStandardData?: () => Promise<StandardData>;
  }
}

/**
 * The host's reference populations, which may depend on the `data` that are to be fitted. A host
 * without a data folder has none.
 */
export async function hostReference(data?: readonly Surface[]): Promise<readonly Surface[]> {
  return (await host.loadReference?.(data)) ?? [];
}

/** The host's data for the standard back-test. Throws if it has no data folder. */
export async function hostStandardData(): Promise<StandardData> {
  if (host.loadStandardData) return host.loadStandardData();
  throw new InputError('There is no data folder here: give the back-test the option `data`.');
}
