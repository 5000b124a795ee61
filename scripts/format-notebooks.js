// Runs Prettier over the code cells of notebooks/. With --check, it only names those that differ.
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { writeAtomically } from '#lib/node/files.js';
import { notebooksIn } from '#lib/notebook/find.js';
import { formatNotebook, readNotebook, textOf } from '#lib/notebook/nbformat.js';

/** A cell is narrower than a source file. */
const CELL_WIDTH = 90;

const check = process.argv.includes('--check');
const style = await resolveConfig(import.meta.filename);
const options = { ...style, parser: 'typescript', printWidth: CELL_WIDTH };

for (const { path, name } of notebooksIn(join(import.meta.dirname, '..', 'notebooks'))) {
  const notebook = await readNotebook(path);
  const untidy = [];
  for (const [index, cell] of notebook.cells.entries()) {
    if (cell.cell_type !== 'code') continue;
    const tidy = (await format(textOf(cell.source), options)).trimEnd();
    if (tidy !== textOf(cell.source)) untidy.push(index + 1);
    cell.source = tidy.split(/(?<=\n)/);
  }
  if (untidy.length === 0) continue;
  console.log(
    `${name}, cell ${untidy.join(', ')}: ${check ? 'run node scripts/format-notebooks.js' : 'formatted'}`,
  );
  if (check) process.exitCode = 1;
  else await writeAtomically(path, formatNotebook(notebook));
}
