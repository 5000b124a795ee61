// Runs the benchmarks named in the arguments, or all of them, one after another.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { root, runNode } from '../scripts/run-node.js';

const known = readdirSync(join(root, 'bench'))
  .filter((file) => file.endsWith('.js') && file !== 'run.js')
  .map((file) => file.slice(0, -'.js'.length));
// The benchmarks run in other folders.
if (process.env.LEXIS_LAB_DATA) process.env.LEXIS_LAB_DATA = resolve(process.env.LEXIS_LAB_DATA);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = wanted.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}": use ${known.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of wanted) {
  console.log(`\n== ${name}`);
  runNode([join('bench', `${name}.js`)]);
}
