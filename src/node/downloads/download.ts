import type { WorkOptions } from '../../core/executor.js';
import { withWork, type Work } from '../../core/host.js';
import { downloadsFolder } from '../data-folder/folders.js';
import { writeTogether } from '../files.js';
import type { Client, Patience } from './client.js';

/** What every download accepts. */
export interface DownloadOptions extends WorkOptions {
  /** By default, the cache. */
  folder?: string;
  patience?: Partial<Patience>;
}

/** Runs a download. Its files, by their paths in the folder, are written only once all have come. */
export async function download(
  label: string,
  options: DownloadOptions,
  get: (client: Client, work: Work) => Promise<Map<string, Buffer>>,
): Promise<string[]> {
  const { Client, USUAL_PATIENCE } = await import('./client.js');
  return withWork(label, options, async (work) => {
    const client = new Client({ ...USUAL_PATIENCE, ...options.patience }, work.signal);
    try {
      const files = await get(client, work);
      work.signal.throwIfAborted();
      writeTogether(options.folder ?? downloadsFolder(), files);
      return [...files.keys()];
    } finally {
      await client.close();
    }
  });
}
