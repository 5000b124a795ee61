// Writes src/models/pooled/shipped.generated.ts from the HFD's asfrRR.txt. Build first, and again after.
//   node scripts/train-pooled.js PATH/asfrRR.txt
import { loadAll } from 'lexis-lab';
import { SUMS_OF_OTHERS } from '#lib/evaluation/design.js';
import { SHIPPED_UNTIL } from '#lib/models/pooled/parameters.js';
import { train } from '#lib/models/pooled/training.js';
import { knownBy } from '#lib/models/framework/reference.js';
import { writeShipped } from './generated-module.js';

const surfaces = (await loadAll(process.argv[2])).filter(
  ({ population }) => !SUMS_OF_OTHERS.includes(population),
);
const parameters = train(knownBy(surfaces, SHIPPED_UNTIL));
if (parameters?.lastYear !== SHIPPED_UNTIL) {
  throw new Error(`Give the HFD's asfrRR.txt, with all populations and data to ${SHIPPED_UNTIL}.`);
}

await writeShipped({
  model: 'pooled',
  name: 'SHIPPED',
  type: 'PooledParameters',
  typeFrom: './parameters.js',
  value: parameters,
  digits: 5,
  dataDigest: surfaces[0].source.digest,
});
