import { host } from '../core/host.js';
import { defaultReference } from '../models/reference.js';
import { workerExecutor } from './workers.js';

/** Lends Node's worker threads and data folder to the portable layers. */
export function installNodeHost(): void {
  host.executor = workerExecutor;
  defaultReference.load = async () => (await import('../data/reference.js')).loadReference();
}
