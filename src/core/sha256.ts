// Imported by name here, so that a bundler leaves out the other hashes.
export { sha256 } from '@noble/hashes/sha2.js';
