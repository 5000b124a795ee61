import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const folder = process.env.LEXIS_LAB_DATA && resolve(process.env.LEXIS_LAB_DATA);

/**
 * The path of a real file or folder: one of the papers' files, such as `asfrRR.txt`, or `hfd-2025`,
 * `wpp/2024` or a file in these. The data folder may be laid out as `data fetch` does it, or be the
 * papers' own folder with the others beside it.
 */
export function realFile(name) {
  const places = [folder, join(folder, 'pinned'), join(folder, 'hfd')];
  if (/^(?:hfd-|wpp\b|contest\b|regions\b|formats\b)/.test(name)) places.push(dirname(folder));
  return places.map((place) => join(place, name)).find(existsSync) ?? join(folder, name);
}

/** Options for a test that needs these files: it reports itself as skipped without them. */
export function needsData(...names) {
  const absent = names.filter((name) => !folder || !existsSync(realFile(name)));
  return { skip: absent.length > 0 && `LEXIS_LAB_DATA has no ${absent.join(', ')}` };
}
