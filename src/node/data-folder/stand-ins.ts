import { fileURLToPath } from 'node:url';
import type { LoadOptions } from '../../readers/options.js';
import { search, type Findings } from '../../readers/selection/search.js';

/** Simulated births and exposure by Lexis triangle, made by scripts/make-stand-ins.js. */
const FOLDER = fileURLToPath(new URL('../../../data/stand-ins', import.meta.url));

/** The simulated series that stand in for real ones. Options that name real files do not apply. */
export function searchStandIns({ population, shape, ages }: LoadOptions): Promise<Findings> {
  return search(
    FOLDER,
    { population, shape, ages, needs: 'counts' },
    { place: 'The set of stand-ins' },
  );
}
