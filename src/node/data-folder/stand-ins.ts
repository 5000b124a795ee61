import { fileURLToPath } from 'node:url';
import type { LoadOptions } from '../../readers/options.js';
import type { Findings } from '../../readers/selection/findings.js';
import { search } from '../../readers/selection/search.js';
import { filesAt } from './file-set.js';

/** Simulated births and exposure by Lexis triangle, made by scripts/make-stand-ins.js. */
const FOLDER = fileURLToPath(new URL('../../../data/stand-ins', import.meta.url));
/** One of them again, in squares and by birth order. */
const BY_ORDER = `${FOLDER}-by-order`;

/** The simulated series that stand in for real ones. Options that name real files do not apply. */
export async function searchStandIns({
  population,
  shape,
  ages,
  byOrder,
}: LoadOptions): Promise<Findings> {
  const options = { population, shape, ages, needs: 'counts' } as const;
  return search(
    await filesAt(byOrder ? BY_ORDER : FOLDER, options, 'The set of stand-ins'),
    options,
  );
}
