import { resolve } from 'node:path';
import envPaths from 'env-paths';

/** Where downloads and finished fits are kept: `LEXIS_LAB_CACHE`, else the user's cache folder. */
export function cacheFolder(): string {
  return resolve(process.env.LEXIS_LAB_CACHE || envPaths('lexis-lab', { suffix: '' }).cache);
}
