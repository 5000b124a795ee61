import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { scorecardsOf } from '#lib/notebook/book/scorecard.js';
import { textOf } from '#lib/notebook/nbformat.js';
import { executeNotebook } from '#lib/notebook/runner/execute.js';
import { PAGE, replicationPage, scoredNotebooks } from '../../scripts/replication.js';
import { needsData } from '../support/real-data.js';

const scored = await scoredNotebooks();
const linesOf = (cards) => cards.flatMap(({ lines }) => lines);

test('the page of what replicates is the one that the saved scorecards give', async () => {
  assert.deepEqual(
    scored.map(({ name }) => name.slice(0, 2)),
    ['01', '02', '03', '04', '05'],
  );
  assert.equal(
    readFileSync(PAGE, 'utf8'),
    await replicationPage(),
    'run scripts/write-replication.js',
  );
});

// Much of a notebook's time is on one thread, so two run at once.
describe("the papers' notebooks", { concurrency: 2 }, () => {
  for (const { name, path, notebook, cards } of scored) {
    test(`${name}: every line has its place, every miss its reason, and the code is folded`, () => {
      for (const { claim, place, verdict, reason } of linesOf(cards)) {
        assert.ok(place, `"${claim}" has no place`);
        assert.ok(verdict === 'held' || reason, `"${claim}" has no reason`);
      }
      const cell = notebook.cells.find(({ source }) =>
        textOf(source).includes('function scorecardOf('),
      );
      assert.ok(cell.metadata.jupyter.source_hidden);
    });

    test(
      `${name}: a new run gives the saved verdicts`,
      needsData('asfrRR.txt', 'tidied_hfd.csv'),
      async () => {
        const run = await executeNotebook(notebook, path);
        assert.equal(run.error, undefined);
        // A notebook that was saved from a full run has more lines.
        const saved = new Map(linesOf(cards).map(({ claim, verdict }) => [claim, verdict]));
        const fresh = linesOf(scorecardsOf(run.notebook));
        assert.ok(fresh.length > 0);
        assert.deepEqual(
          fresh.map(({ claim, verdict }) => [claim, verdict]),
          fresh.map(({ claim }) => [claim, saved.get(claim)]),
        );
      },
    );
  }
});
