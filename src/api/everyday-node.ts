/**
 * @module Everyday in Node
 * @mergeModuleWith Everyday
 */

export { saveChart, type SaveChartOptions } from '../node/charts/save.js';
export { load, loadAll } from '../node/data-folder/load.js';
export { exportForecast } from '../node/results/export-forecast.js';
export { openFit, saveFit } from '../node/results/saved-fit.js';
