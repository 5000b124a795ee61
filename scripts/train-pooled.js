// Writes src/models/pooled/shipped.generated.ts from the files of `lexis-lab data fetch`.
// Build first, and again after.
//   node scripts/train-pooled.js PATH/hfd-2025 PATH/wpp/2024
import { loadAll } from 'lexis-lab';
import { SUMS_OF_OTHERS } from '#lib/evaluation/design.js';
import { knownBy } from '#lib/models/framework/reference.js';
import { SHIPPED_YEARS } from '#lib/models/pooled/parameters.js';
import { Past } from '#lib/models/pooled/past.js';
import { trainAges, trainLevel } from '#lib/models/pooled/training.js';
import { range } from '#lib/numerics/vectors.js';
import { bestOfEach } from '#lib/readers/selection/findings.js';
import { writeShipped } from './generated-module.js';

/** The age pattern's parameters are many and change slowly, so they are kept for every fifth year. */
const AGE_STRIDE = 5;
const SHORT_LIST = 30;

/** Rounds each list to three digits of its largest number, or four if it is short, to keep it small. */
function rounded(value) {
  if (value instanceof Float64Array) {
    const largest = Math.max(...value.filter(Number.isFinite).map(Math.abs), 1e-9);
    const digits = value.length < SHORT_LIST ? 4 : 3;
    const decimals = Math.max(0, digits - 1 - Math.floor(Math.log10(largest)));
    return value.map((number) => Number(number.toFixed(decimals)));
  }
  if (Array.isArray(value)) return value.map(rounded);
  if (typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, rounded(item)]));
}

const [national, estimates] = await Promise.all(
  process.argv.slice(2, 4).map((path) => loadAll(path)),
);
const surfaces = bestOfEach([...national, ...estimates]).filter(
  ({ population }) => !SUMS_OF_OTHERS.includes(population),
);
const { first, last } = SHIPPED_YEARS;
const shipped = { level: [], ages: [] };
for (const year of range(first, last)) {
  const pasts = Past.ofEach(knownBy(surfaces, year));
  shipped.level.push(trainLevel(pasts));
  if ((year - first) % AGE_STRIDE === 0) shipped.ages.push(trainAges(pasts));
}

await writeShipped({
  model: 'pooled',
  name: 'SHIPPED',
  type: 'Shipped',
  typeFrom: './parameters.js',
  value: rounded(shipped),
  digits: 5,
  dataDigest: [national, estimates].map(([{ source }]) => source.digest).join(', and '),
  moreCredit: 'Also on the United Nations, World Population Prospects 2024. CC BY 3.0 IGO.',
});
