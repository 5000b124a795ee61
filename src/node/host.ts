import { join } from 'node:path';
import { host } from '../core/host.js';
import type { Store } from '../core/store.js';
import { standardData } from '../evaluation/standard-data.js';
import { defaultReference } from '../models/framework/reference.js';
import { cacheFolder } from './data-folder/folders.js';
import { folderStore } from './results/store.js';
import { workerExecutor } from './threads/executor.js';

/** Lends Node's worker threads, the cache and the data folder to the portable layers. */
export function installNodeHost(): void {
  const results = (): Store => folderStore(join(cacheFolder(), 'results'));
  host.executor = workerExecutor;
  host.store = { get: (key) => results().get(key), set: (key, bytes) => results().set(key, bytes) };
  defaultReference.load = async () => (await import('./data-folder/reference.js')).loadReference();
  standardData.load = async () =>
    (await import('./data-folder/standard-data.js')).loadStandardData();
}
