export { forecastRegions, type RegionsOptions } from './forecast-regions.js';
export { RegionalForecast } from './regional-forecast.js';
export { wholeOf, type WholeOptions } from './whole.js';
