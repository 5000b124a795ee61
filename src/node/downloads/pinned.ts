import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sha256 } from '../../core/digest.js';
import { messageOf } from '../../core/errors.js';
import { host } from '../../core/host.js';
import { listed } from '../../core/text.js';
import { downloadsFolder } from '../data-folder/folders.js';
import { addressOf, catalogue, PAPERS_FOLDER, type PinnedFile } from './catalogue.js';
import { download, type DownloadOptions } from './download.js';

const SECONDS_OFFLINE = 4;

const folderOf = (file: PinnedFile): string => file.folder ?? PAPERS_FOLDER;
const pathOf = (file: PinnedFile): string => join(folderOf(file), file.name);
const isIntact = async (file: PinnedFile, bytes: Buffer): Promise<boolean> =>
  (await sha256(bytes)) === file.sha256;

/** The files of each folder. They are downloaded together, and apart from the others. */
function groupsOf(files: readonly PinnedFile[]): PinnedFile[][] {
  const folders = [...new Set(files.map(folderOf))];
  return folders.map((folder) => files.filter((file) => folderOf(file) === folder));
}

async function fetchGroup(
  files: readonly PinnedFile[],
  options: DownloadOptions,
): Promise<string[]> {
  const folder = options.folder ?? downloadsFolder();
  const needed: PinnedFile[] = [];
  for (const file of files) {
    const path = join(folder, pathOf(file));
    if (!existsSync(path) || !(await isIntact(file, readFileSync(path)))) needed.push(file);
  }
  if (needed.length === 0) return [];
  const { isWebPage, Refused, requireSuccess, TryAgain } = await import('./client.js');
  return download(
    `Fetching ${files[0].folder ?? "the papers' data"}`,
    options,
    async (client, work) => {
      const fetched = new Map<string, Buffer>();
      for (const file of needed) {
        const bytes = await client.get(
          file.folder ? `${file.folder}/${file.name}` : file.name,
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
    },
  );
}

/**
 * Downloads those of the pinned copies that are missing or damaged, and returns their paths. A group
 * that fails stops no other, and is reported at the end.
 */
export async function fetchPinned(
  options: DownloadOptions = {},
  files = catalogue.pinned.files,
): Promise<string[]> {
  const fetched: string[] = [];
  const failures: unknown[] = [];
  for (const group of groupsOf(files)) {
    try {
      fetched.push(...(await fetchGroup(group, options)));
    } catch (error) {
      (options.signal ?? host.signal?.())?.throwIfAborted();
      failures.push(error);
    }
  }
  if (failures.length === 0) return fetched;
  if (fetched.length === 0) throw failures[0];
  const causes = failures.map((error) => messageOf(error).replace('; nothing was changed', ''));
  const folders = new Set(fetched.map((path) => dirname(path)));
  throw new Error(`${causes.join(' ')} The files of ${listed(folders)} were fetched.`);
}

/**
 * Tries the pinned download once, unless a data folder is set, the cache is full or
 * `LEXIS_LAB_OFFLINE` is set. Offline, it warns within seconds. It throws only if it is interrupted.
 */
export async function tryPinnedOnce(files = catalogue.pinned.files): Promise<void> {
  if (process.env.LEXIS_LAB_DATA || process.env.LEXIS_LAB_OFFLINE) return;
  for (const group of groupsOf(files)) {
    try {
      await fetchGroup(group, { patience: { timeoutSeconds: SECONDS_OFFLINE, retries: 0 } });
    } catch (error) {
      host.signal?.().throwIfAborted();
      const meanwhile = group[0].folder
        ? 'The notebooks go without the newer data'
        : 'Simulated data stand in for what is missing';
      host.onWarning(`${messageOf(error)} ${meanwhile}, until "lexis-lab data fetch" succeeds.`);
      if ((error as Error).cause instanceof (await import('./client.js')).NoAnswer) return;
    }
  }
}
