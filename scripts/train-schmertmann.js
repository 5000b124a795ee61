// Writes the history that schmertmann falls back on when it has no reference populations.
// Usage: node scripts/train-schmertmann.js path/to/asfrRR.txt
import { loadAll } from 'lexis-lab';
import { SUMS_OF_OTHERS } from '#lib/evaluation/design.js';
import { learnHistory } from '#lib/models/schmertmann/history.js';
import { writeShipped } from './generated-module.js';

const surfaces = (await loadAll(process.argv[2])).filter(
  ({ population }) => !SUMS_OF_OTHERS.includes(population),
);
const history = learnHistory(surfaces, 14, 49);
if (!history) throw new Error("Too few complete cohorts: give the HFD's pooled asfrRR.txt.");

await writeShipped({
  model: 'schmertmann',
  name: 'SHIPPED_HISTORY',
  type: 'CohortHistory',
  typeFrom: './history.js',
  value: history,
  // The smallest eigenvalue is about 1e-10 of the largest, so the products need many digits.
  digits: 13,
  dataDigest: surfaces[0].source.digest,
});
