export { lee, LeeFit, type LeeSettings, type LeeState } from './model.js';
