// Writes docs/replication.md. Save the papers' notebooks from a run on real data first.
import { writeAtomically } from '#lib/node/files.js';
import { PAGE, replicationPage } from './replication.js';

await writeAtomically(PAGE, await replicationPage());
console.log(`Wrote ${PAGE}`);
