// Imported by name here, so that a bundler leaves out the half of pako that packs.
export { Inflate } from 'pako';
