export { myrskyla, MyrskylaFit } from './model.js';
