// Writes src/models/pooled/shipped.ts from the HFD's asfrRR.txt. Build first, and again after.
//   node scripts/train-pooled.js PATH/asfrRR.txt
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { loadAll } from 'lexis-lab';
import { writeAtomically } from '#lib/node/files.js';
import { SHIPPED_UNTIL } from '#lib/models/pooled/parameters.js';
import { train } from '#lib/models/pooled/training.js';
import { knownBy } from '#lib/models/framework/reference.js';

const SUMS_OF_OTHERS = ['DEUTNP', 'GBR_NP'];
const target = fileURLToPath(new URL('../src/models/pooled/shipped.generated', import.meta.url));

const surfaces = (await loadAll(process.argv[2])).filter(
  ({ population }) => !SUMS_OF_OTHERS.includes(population),
);
const parameters = train(knownBy(surfaces, SHIPPED_UNTIL));
if (parameters?.lastYear !== SHIPPED_UNTIL) {
  throw new Error(`Give the HFD's asfrRR.txt, with all populations and data to ${SHIPPED_UNTIL}.`);
}

const rounded = (value) => Number(value.toPrecision(5));
const literal = JSON.stringify(parameters, (_, value) => {
  if (value instanceof Float64Array) return `numbers(${Array.from(value, rounded).join(' ')})`;
  return typeof value === 'number' ? rounded(value) : value;
}).replace(/"numbers\((.*?)\)"/g, "numbers('$1')");

const source = `// Made by scripts/train-pooled.js: do not edit.
// Learnt on the Human Fertility Database. Max Planck Institute for Demographic Research (Germany)
// and Vienna Institute of Demography (Austria). Available at www.humanfertility.org. CC BY 4.0.
// The data's SHA-256 is ${surfaces[0].source.digest}.
import type { PooledParameters } from './parameters.js';

const numbers = (text: string): Float64Array => Float64Array.from(text.split(' '), Number);

export const SHIPPED: PooledParameters = ${literal};
`;
await writeAtomically(
  target,
  await format(source, { ...(await resolveConfig(target)), filepath: target }),
);
