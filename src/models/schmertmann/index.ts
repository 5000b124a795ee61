export { schmertmann, SchmertmannFit, type SchmertmannSettings } from './model.js';
