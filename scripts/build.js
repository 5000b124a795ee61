// Compiles src/ into dist/. Both steps do little when nothing has changed.
import { createRequire } from 'node:module';
import { runNode } from './run-node.js';

runNode([createRequire(import.meta.url).resolve('typescript/bin/tsc')]);
runNode(['scripts/build-wasm.js']);
