export { forecastByOrder, OrderForecast, type OrderForecastOptions } from './forecast.js';
export { BirthOrders, byOrder } from './observed.js';
