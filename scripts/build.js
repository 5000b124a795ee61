// Compiles src/ into dist/. Each step does little when nothing has changed.
import { join } from 'node:path';
import { root, runNode, TSC } from './run-node.js';
import { removeStaleOutput } from './stale-output.js';
import { unlessFresh } from './unless-fresh.js';

// This comes last, and after a failure too, so that tsc's record never lists a deleted file.
process.on('exit', () => removeStaleOutput(join(root, 'src'), join(root, 'dist')));
const files = { inputs: ['src', 'tsconfig.json'], outputs: ['dist/.tsbuildinfo'] };
await unlessFresh('tsc', files, () => runNode([TSC]));
runNode(['scripts/build-wasm.js']);
runNode(['scripts/build-command.js']);
