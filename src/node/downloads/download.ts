import type { WorkOptions } from '../../core/executor.js';
import { withWork, type Work } from '../../core/work.js';
import { downloadsFolder } from '../data-folder/folders.js';
import { writeFiles } from '../write-files.js';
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
      await writeFiles(options.folder ?? downloadsFolder(), files, { signal: work.signal });
      return [...files.keys()];
    } finally {
      await client.close();
    }
  });
}
