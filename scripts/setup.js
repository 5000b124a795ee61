// Makes a checkout ready: installs the locked dependencies unless they are there, and builds.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, runNode } from './run-node.js';

const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

function isInstalled() {
  // npm writes this record last, so an interrupted install has none.
  if (!existsSync(join(root, 'node_modules', '.package-lock.json'))) return false;
  const installed = readJson('node_modules', '.package-lock.json').packages;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, { version, optional }]) => !path || optional || installed[path]?.version === version,
  );
}

if (!process.features.require_module) {
  console.error(
    `lexis-lab needs Node 20.19, or 22.12 or later, and this is ${process.version}: install a newer one.`,
  );
  process.exit(1);
}
if (!isInstalled()) {
  const npm = process.env.npm_execpath;
  if (!npm) {
    console.error('The dependencies are not installed: run "npm ci", or "npm start".');
    process.exit(1);
  }
  console.error('Installing the dependencies (about 700 MB, once).');
  runNode([npm, 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}
runNode(['scripts/build.js']);
