// The tests of docs/accuracy.md: all of them, or those named in the arguments. It prints Markdown.
import { needsData } from '../test/support/real-data.js';

const TESTS = [
  'contest',
  'world',
  'un',
  'hfd',
  'lowest',
  'small',
  'scenarios',
  'births',
  'regions',
  'birth-order',
];

for (const name of process.argv.length > 2 ? process.argv.slice(2) : TESTS) {
  if (!TESTS.includes(name)) {
    console.error(`There is no test "${name}": use ${TESTS.join(', ')}.`);
    process.exit(2);
  }
  const { needs, run } = await import(`./accuracy/${name}.js`);
  const { skip } = needsData(...needs);
  console.log(`## ${name}\n`);
  await (skip ? console.log(`Skipped: ${skip}.\n`) : run());
}
