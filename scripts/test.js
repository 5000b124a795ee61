// Runs the tests whose paths contain one of the arguments, or all of them. `--quick` stands for
// the lines of test/quick.txt.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, normalize, resolve } from 'node:path';
import { root, runNode } from './run-node.js';

const quickTier = () =>
  readFileSync(join(root, 'test', 'quick.txt'), 'utf8')
    .split('\n')
    .filter((line) => line && !line.startsWith('#'));
const wanted = process.argv
  .slice(2)
  .flatMap((part) => (part === '--quick' ? quickTier() : part))
  .map((part) => normalize(part));
const files = readdirSync(join(root, 'test'), { recursive: true })
  .map((file) => join('test', file))
  .filter((file) => file.endsWith('.test.js'))
  .filter((file) => wanted.length === 0 || wanted.some((part) => file.includes(part)));
if (files.length === 0) {
  console.error(`No test's path contains ${wanted.join(' or ')}.`);
  process.exit(2);
}

// Tests leave the user's cache alone, and download nothing.
const cache = mkdtempSync(join(tmpdir(), 'lexis-lab-test-'));
process.on('exit', () => rmSync(cache, { recursive: true, force: true }));
const data = process.env.LEXIS_LAB_DATA;
runNode(
  [
    '--enable-source-maps',
    '--test',
    '--test-reporter=spec',
    `--test-concurrency=${availableParallelism()}`,
    ...files,
  ],
  {
    LEXIS_LAB_CACHE: cache,
    LEXIS_LAB_OFFLINE: '1',
    ...(data && { LEXIS_LAB_DATA: resolve(data) }),
  },
);
