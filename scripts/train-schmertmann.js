// Writes the history that schmertmann falls back on when it has no reference populations.
// Usage: node scripts/train-schmertmann.js path/to/asfrRR.txt
import { fileURLToPath } from 'node:url';
import { loadAll } from 'lexis-lab';
import { format, resolveConfig } from 'prettier';
import { writeAtomically } from '#lib/node/files.js';
import { learnHistory } from '#lib/models/schmertmann/history.js';

const SUMS_OF_OTHERS = ['DEUTNP', 'GBR_NP'];
const target = fileURLToPath(
  new URL('../src/models/schmertmann/shipped.generated', import.meta.url),
);

const surfaces = (await loadAll(process.argv[2])).filter(
  ({ population }) => !SUMS_OF_OTHERS.includes(population),
);
const history = learnHistory(surfaces, 14, 49);
if (!history) throw new Error("Too few complete cohorts: give the HFD's pooled asfrRR.txt.");

// The smallest eigenvalue is about 1e-10 of the largest, so the products need many digits.
const rounded = (_key, value) =>
  typeof value === 'number' ? Number(value.toPrecision(13)) : value;
const source = `// Written by scripts/train-schmertmann.js. Means over the cohorts of the Human Fertility Database:
// Max Planck Institute for Demographic Research (Germany) and Vienna Institute of Demography
// (Austria), www.humanfertility.org, CC BY 4.0.
import type { CohortHistory } from './history.js';

/** What the complete cohorts of the HFD show, for when there is no data folder to learn from. */
export const SHIPPED_HISTORY: CohortHistory = ${JSON.stringify(history, rounded)};
`;
await writeAtomically(
  target,
  await format(source, { ...(await resolveConfig(target)), filepath: target }),
);
console.log(`${history.schedules} schedules, with years up to ${history.lastYear}: ${target}`);
