export { sevcikova, SevcikovaFit, type SevcikovaSettings, type SevcikovaState } from './model.js';
export type { SevcikovaPatterns } from './pattern.js';
