import type { Shipped } from './parameters.js';
export const SHIPPED: Shipped = { level: [], ages: [] };
