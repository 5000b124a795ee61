/**
 * @module Everyday in Node
 * @mergeModuleWith Everyday
 */

export { saveChart, type SaveChartOptions } from '../node/charts/save.js';
export type { MapShading } from '../charts/map.js';
export { worldMap, type WorldMapOptions } from '../node/charts/world-map.js';
export { load, loadAll } from '../node/data-folder/load.js';
export { loadUnProjections } from '../node/data-folder/un-projections.js';
export { loadWomen } from '../node/data-folder/load-women.js';
export { exportForecast } from '../node/results/export-forecast.js';
export { exportForecasts } from '../node/results/export-forecasts.js';
export { exportRegions } from '../node/results/export-regions.js';
export { openFit, saveFit } from '../node/results/saved-fit.js';
