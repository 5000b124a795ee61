export { myrskyla, MyrskylaFit, type MyrskylaState } from './model.js';
