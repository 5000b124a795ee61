import { host } from '../core/host.js';

/**
 * Whether a notebook should do its slow work too. True under `lexis-lab run --full`,
 * `lexis-lab lab --full`, and wherever `LEXIS_LAB_FULL` is 1.
 */
export function isFullRun(): boolean {
  return host.isFullRun?.() ?? false;
}
