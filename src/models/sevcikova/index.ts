export { sevcikova, SevcikovaFit, type SevcikovaSettings } from './model.js';
