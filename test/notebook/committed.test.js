import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { formatNotebook, readNotebook, textOf } from '#lib/notebook/nbformat.js';
import { saveOutputs } from '#lib/notebook/runner/committed.js';
import { MIME } from '#lib/teaching/mime.js';
import { scratchFolder } from '../support/cli.js';
import { writeNotebook } from '../support/notebooks.js';

test('outputs that are too big, or of code that has since changed, are not saved', async (t) => {
  const path = writeNotebook(join(scratchFolder(t), 'a.ipynb'), ['1']);
  const executed = await readNotebook(path);
  const edited = readFileSync(writeNotebook(path, ['2']), 'utf8');
  await assert.rejects(saveOutputs(executed, path), /edited while it ran/);
  executed.cells[0].outputs = [{ output_type: 'stream', name: 'stdout', text: 'x'.repeat(2e6) }];
  await assert.rejects(saveOutputs(executed, path), /would pass 1.5 MB/);
  assert.equal(readFileSync(path, 'utf8'), edited);
});

test("formatting splits text into lines, and leaves metadata and a chart's specification alone", () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'é', '\n', '\r') });
  const property = fc.property(text, (text) => {
    const spec = { title: { text }, layer: [{ text, mark: 'text' }] };
    const outputs = [{ data: { 'text/plain': text, [MIME.vegaLite]: spec }, metadata: { text } }];
    const [{ data, metadata }] = JSON.parse(formatNotebook({ cells: [{ outputs }] })).cells[0]
      .outputs;
    assert.equal(textOf(data['text/plain']), text);
    assert.ok(data['text/plain'].every((line) => !line.slice(0, -1).includes('\n')));
    assert.equal(JSON.stringify([data[MIME.vegaLite], metadata]), JSON.stringify([spec, { text }]));
  });
  fc.assert(property, { seed: 1 });
});
