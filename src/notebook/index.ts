export { isFullRun } from './full-run.js';
export { show } from './show.js';
