import { readFileSync } from 'node:fs';

/** Reads `fixtures/NAME` beside the test whose `import.meta.url` is given. */
export function readFixture(testUrl, name) {
  return JSON.parse(readFileSync(new URL(`fixtures/${name}`, testUrl), 'utf8'));
}
