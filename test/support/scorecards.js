import { join } from 'node:path';
import { transform } from 'esbuild';
import { readNotebook, textOf } from '#lib/notebook/nbformat.js';
import { root } from './cli.js';

/**
 * The function `scorecardOf` of a paper's notebook, so that a test can give it a wrong model. Its
 * cell must have its own imports, and use nothing that another cell declares.
 */
export async function scorecardFunction(name) {
  const { cells } = await readNotebook(join(root, 'notebooks', `${name}.ipynb`));
  const source = cells
    .map((cell) => textOf(cell.source))
    .find((text) => /function scorecardOf\(/.test(text));
  const { code } = await transform(`${source}\nexport { scorecardOf };`, { loader: 'ts' });
  const resolved = code.replace(/from "([^"]+)"/g, (_, id) => `from "${import.meta.resolve(id)}"`);
  return (await import(`data:text/javascript,${encodeURIComponent(resolved)}`)).scorecardOf;
}

/** The wording of the paper's claims that held on a scorecard. */
export function heldClaims(card) {
  const { lines } = card.toData();
  return lines
    .filter(({ apart, verdict }) => !apart && verdict === 'held')
    .map(({ claim }) => claim);
}
