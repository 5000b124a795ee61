export { BirthsForecast } from './births-forecast.js';
export { BirthsChange } from './decomposition.js';
export { forecastBirths, type BirthsOptions } from './forecast-births.js';
export { Women, type WomenData } from './women.js';
