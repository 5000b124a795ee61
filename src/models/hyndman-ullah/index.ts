export { hyndmanUllah, HyndmanUllahFit, type HyndmanUllahSettings } from './model.js';
