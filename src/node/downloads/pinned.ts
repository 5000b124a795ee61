import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '../../core/digest.js';
import { messageOf } from '../../core/errors.js';
import { host } from '../../core/host.js';
import { downloadsFolder } from '../data-folder/folders.js';
import { addressOf, catalogue, type PinnedFile } from './catalogue.js';
import { download, type DownloadOptions } from './download.js';

const SECONDS_OFFLINE = 4;

const pathOf = (file: PinnedFile): string => join('pinned', file.name);
const isIntact = async (file: PinnedFile, bytes: Buffer): Promise<boolean> =>
  (await sha256(bytes)) === file.sha256;

/** Downloads those of the pinned copies that are missing or damaged, and returns their paths. */
export async function fetchPinned(
  options: DownloadOptions = {},
  files = catalogue.pinned.files,
): Promise<string[]> {
  const folder = options.folder ?? downloadsFolder();
  const needed: PinnedFile[] = [];
  for (const file of files) {
    const path = join(folder, pathOf(file));
    if (!existsSync(path) || !(await isIntact(file, readFileSync(path)))) needed.push(file);
  }
  if (needed.length === 0) return [];
  const { isWebPage, Refused, requireSuccess, TryAgain } = await import('./client.js');
  return download("Fetching the papers' data", options, async (client, work) => {
    const fetched = new Map<string, Buffer>();
    for (const file of needed) {
      const bytes = await client.get(
        file.name,
        new URL(file.path, addressOf('pinned')),
        async (reply) => {
          requireSuccess(reply);
          if (isWebPage(reply))
            throw new Refused("a web page came in its place, perhaps the network's login page");
          if (!(await isIntact(file, reply.body)))
            throw new TryAgain('its SHA-256 digest is not the pinned one');
          return reply.body;
        },
      );
      fetched.set(pathOf(file), bytes);
      work.report(fetched.size / needed.length);
    }
    return fetched;
  });
}

/**
 * Tries the pinned download once, unless a data folder is set, the cache is full or
 * `LEXIS_LAB_OFFLINE` is set. Offline, it warns within seconds. It throws only if it is interrupted.
 */
export async function tryPinnedOnce(): Promise<void> {
  if (process.env.LEXIS_LAB_DATA || process.env.LEXIS_LAB_OFFLINE) return;
  try {
    await fetchPinned({ patience: { timeoutSeconds: SECONDS_OFFLINE, retries: 0 } });
  } catch (error) {
    host.signal?.().throwIfAborted();
    host.onWarning(
      `${messageOf(error)} Simulated data stand in for what is missing, until "lexis-lab data fetch" succeeds.`,
    );
  }
}
