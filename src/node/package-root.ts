import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder of this copy of lexis-lab: a checkout, or an installed package. */
export const PACKAGE_ROOT = resolve(fileURLToPath(new URL('../..', import.meta.url)));
