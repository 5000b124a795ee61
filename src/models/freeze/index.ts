export { freeze, FreezeFit, type FreezeState } from './model.js';
