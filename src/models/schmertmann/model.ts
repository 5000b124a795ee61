import { unbuilt } from '../unbuilt.js';

export const definition = unbuilt('schmertmann');
