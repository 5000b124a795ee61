import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { removeStaleOutput } from '../../scripts/stale-output.js';
import { scratchFolder } from '../support/cli.js';

test('the build removes what it compiled from a source that has gone, and nothing else', (t) => {
  const folder = scratchFolder(t);
  const outputsOf = (stem) => ['js', 'js.map', 'd.ts', 'd.ts.map'].map((end) => `${stem}.${end}`);
  const kept = ['.tsbuildinfo', 'made.js', ...outputsOf('here')];
  const files = [
    ...['src/here.ts', 'src/made.d.ts'],
    ...[...kept, ...outputsOf('gone'), ...outputsOf('old/deep/here')].map((file) => `dist/${file}`),
  ];
  for (const file of files) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), '');
  }
  removeStaleOutput(join(folder, 'src'), join(folder, 'dist'));
  assert.deepEqual(readdirSync(join(folder, 'dist')).sort(), kept.sort());
});
