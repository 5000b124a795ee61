export { freeze, FreezeFit } from './model.js';
