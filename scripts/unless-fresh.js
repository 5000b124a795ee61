import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run-node.js';

/** A digest of the names and contents of some files and folders of the checkout. */
function digestOf(paths, hash = createHash('sha256')) {
  for (const path of paths) {
    const stats = statSync(join(root, path), { throwIfNoEntry: false });
    if (stats?.isFile()) hash.update(path).update(readFileSync(join(root, path)));
    if (!stats?.isDirectory()) continue;
    const inside = readdirSync(join(root, path)).map((name) => join(path, name));
    digestOf(inside.sort(), hash);
  }
  return hash;
}

/** Runs a step of the build, unless its inputs and outputs are what they were when it last ended. */
export async function unlessFresh(name, { inputs, outputs }, step) {
  const stampFile = join(root, 'dist', `.${name}-stamp`);
  const ofInputs = digestOf([...inputs, 'package-lock.json']).digest('hex');
  const stamp = () => `${ofInputs} ${digestOf(outputs).digest('hex')}`;
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp()) return;
  await step();
  writeFileSync(stampFile, stamp());
}
