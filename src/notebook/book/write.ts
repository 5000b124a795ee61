import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { writeFiles } from '../../node/write-files.js';
import { inReadingOrder } from '../find.js';
import { formatNotebook, readNotebook, type Notebook } from '../nbformat.js';
import { bookAssets } from './assets.js';
import { chapterOf, type BookEntry, type Chapter } from './chapter.js';
import { earlierFigures, figuresOf } from './figures.js';
import { pageFile } from './links.js';
import { chapterPage, firstPage } from './pages.js';
import { REFERENCE_PAGE, referenceFiles } from './reference.js';

const MANIFEST = 'book.json';
const FORMAT_VERSION = 1;

/** The pages of an earlier run whose notebooks still exist. A damaged manifest means none. */
async function earlierEntries(out: string): Promise<BookEntry[]> {
  try {
    const manifest = JSON.parse(await readFile(join(out, MANIFEST), 'utf8'));
    if (manifest.formatVersion !== FORMAT_VERSION) return [];
    return (manifest.notebooks as BookEntry[])
      .map((entry) => ({ ...entry, path: resolve(out, entry.path) }))
      .filter(({ path, name }) => existsSync(path) && existsSync(join(out, `${name}.ipynb`)));
  } catch {
    return [];
  }
}

/** A notebook that has been run, with its outputs. */
export interface Executed {
  entry: BookEntry;
  notebook: Notebook;
}

/**
 * Typesets executed notebooks as a book in `out`, and returns the first page's path. The pages of
 * earlier runs stay in the book, so that one notebook can be run again alone.
 */
export async function writeBook(ran: readonly Executed[], out: string): Promise<string> {
  const files = new Map([...(await bookAssets()), ...referenceFiles()]);
  const fresh = new Map(ran.map(({ entry, notebook }) => [entry.name, notebook]));
  for (const [name, notebook] of fresh) {
    files.set(`${name}.ipynb`, formatNotebook(notebook));
    for (const [path, image] of figuresOf(notebook, name)) files.set(path, image);
  }

  const earlier = (await earlierEntries(out)).filter(({ name }) => !fresh.has(name));
  const entries = [...earlier, ...ran.map(({ entry }) => entry)].sort(inReadingOrder);
  const chapters: Chapter[] = [];
  for (const entry of entries) {
    const notebook =
      fresh.get(entry.name) ?? (await readNotebook(join(out, `${entry.name}.ipynb`)));
    chapters.push(chapterOf(notebook, entry, entries, out));
  }
  const book = { chapters, hasReference: files.has(REFERENCE_PAGE) };
  for (const chapter of chapters) files.set(pageFile(chapter.name), chapterPage(chapter, book));
  files.set('index.html', firstPage(book));
  const notebooks = entries.map((entry) => ({ ...entry, path: relative(out, entry.path) }));
  files.set(MANIFEST, `${JSON.stringify({ formatVersion: FORMAT_VERSION, notebooks }, null, 2)}\n`);

  await writeFiles(out, files, {
    remove: [...fresh.keys()].flatMap((name) => earlierFigures(name, out)),
  });
  return join(out, 'index.html');
}
