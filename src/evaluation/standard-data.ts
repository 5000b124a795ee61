import type { Surface } from '../demography/surface.js';

/** The populations of the standard back-test. */
export interface StandardData {
  /** The rates that are fitted and scored. */
  data: readonly Surface[];
  /** Births and exposure, for the models that need them. */
  counts: readonly Surface[];
}

/** Where a back-test finds its data when the caller gives none. The entry point sets it. */
export const standardData: { load: () => Promise<StandardData> } = {
  load: () => Promise.resolve({ data: [], counts: [] }),
};
