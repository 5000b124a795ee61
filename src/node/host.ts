import { join } from 'node:path';
import { configureHost } from '../core/host.js';
import type { Store } from '../core/store.js';
import { pngOf } from './charts/png.js';
import { chartScript, loadBundledVega } from './charts/vega-bundles.js';
import { cacheFolder } from './data-folder/folders.js';
import { folderStore } from './results/store.js';
import { workerExecutor } from './threads/executor.js';
import { inKernel, publish } from './tslab-display.js';

/**
 * Lends Node's worker threads, the cache, the data folder and the chart tools to the portable
 * layers. Each is loaded when it is first used.
 */
export function installNodeHost(): void {
  const results = (): Store => folderStore(join(cacheFolder(), 'results'));
  configureHost({
    executor: workerExecutor,
    store: { get: (key) => results().get(key), set: (key, bytes) => results().set(key, bytes) },
    loadReference: async (data) => (await import('./data-folder/reference.js')).loadReference(data),
    loadStandardData: async () =>
      (await import('./data-folder/standard-data.js')).loadStandardData(),
    loadVega: loadBundledVega,
    chartScript,
    async png(svg) {
      const { bytes, width, height } = await pngOf(svg);
      return { base64: bytes.toString('base64'), width, height };
    },
    isFullRun: () => process.env.LEXIS_LAB_FULL === '1',
    ...(inKernel() && { display: publish }),
  });
}
