// Builds again whenever a source changes. With arguments, it then runs the tests that they name.
import { spawnSync } from 'node:child_process';
import { readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { root } from './run-node.js';

/** An editor may write a file in several steps, or several files at once. */
const SETTLE_MS = 100;

const tests = process.argv.slice(2);
const watchers = new Map();
let timer;

function succeeds(...args) {
  return spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status === 0;
}

/** Node's recursive watcher loses a file that an editor has replaced, so each folder has its own. */
function watchFolders(folder) {
  if (!watchers.has(folder)) {
    const onChange = () => {
      clearTimeout(timer);
      timer = setTimeout(rebuild, SETTLE_MS);
    };
    watchers.set(
      folder,
      watch(folder, onChange).on('error', () => watchers.delete(folder)),
    );
  }
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) watchFolders(join(folder, entry.name));
  }
}

function rebuild() {
  for (const folder of ['src', 'test']) watchFolders(join(root, folder));
  const isSound =
    succeeds('scripts/build.js') && (tests.length === 0 || succeeds('scripts/test.js', ...tests));
  console.log(`${isSound ? 'All is well' : 'There are faults'}. Waiting for a change.`);
}

rebuild();
