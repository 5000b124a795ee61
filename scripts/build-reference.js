// Writes the API reference into dist/api-reference, from where `lexis-lab run` copies it into each
// book. It fails if a shown export has no description, or a link leads nowhere.
import { join } from 'node:path';
import { root, runNode } from './run-node.js';
import { unlessFresh } from './unless-fresh.js';

const files = { inputs: ['src', 'typedoc.json', 'docs/api.md'], outputs: ['dist/api-reference'] };
await unlessFresh('reference', files, () =>
  runNode([join(root, 'node_modules', 'typedoc', 'bin', 'typedoc')]),
);
