export { load, loadAll } from './load.js';
export type { ColumnRole, LoadOptions, Quantity, ReadOptions } from '../../readers/options.js';
