export { lee, LeeFit, type LeeSettings } from './model.js';
