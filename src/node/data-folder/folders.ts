import { join, resolve } from 'node:path';
import envPaths from 'env-paths';

/** Where downloads and finished fits are kept: `LEXIS_LAB_CACHE`, else the user's cache folder. */
export function cacheFolder(): string {
  return resolve(process.env.LEXIS_LAB_CACHE || envPaths('lexis-lab', { suffix: '' }).cache);
}

/** The part of the cache that `data fetch` fills. */
export function downloadsFolder(): string {
  return join(cacheFolder(), 'data');
}

/** Where a population's code is looked up: `LEXIS_LAB_DATA`, else the downloads. */
export function dataFolder(): string {
  return resolve(process.env.LEXIS_LAB_DATA || downloadsFolder());
}
