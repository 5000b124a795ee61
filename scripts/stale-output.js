// tsc never deletes anything, so a moved module would live on in dist/ and its tests would pass.
import { existsSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const COMPILED = /\.(?:js|d\.ts)(?:\.map)?$/;

/** A module that a script generates has only its declaration among the sources. */
const hasSource = (stem) => existsSync(`${stem}.ts`) || existsSync(`${stem}.d.ts`);

/** Removes each compiled file of `output` that `source` no longer has, and folders left empty. */
export function removeStaleOutput(source, output) {
  if (!existsSync(output)) return;
  for (const entry of readdirSync(output, { withFileTypes: true })) {
    if (entry.name === 'api-reference') continue; // TypeDoc's, with scripts of its own
    const [from, path] = [join(source, entry.name), join(output, entry.name)];
    if (entry.isDirectory()) {
      removeStaleOutput(from, path);
      if (readdirSync(path).length === 0) rmdirSync(path);
    } else if (COMPILED.test(path) && !hasSource(from.replace(COMPILED, ''))) rmSync(path);
  }
}
