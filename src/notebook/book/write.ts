import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { writeAtomically } from '../../node/files.js';
import { inReadingOrder } from '../find.js';
import { readNotebook } from '../nbformat.js';
import { chapterOf, type BookEntry, type Chapter } from './chapter.js';
import { pageFile } from './links.js';
import { chapterPage, firstPage } from './pages.js';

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

/**
 * Typesets the executed notebooks in `out`, and returns the first page's path. The pages of earlier
 * runs stay in the book, so that one notebook can be run again alone.
 */
export async function writeBook(ran: readonly BookEntry[], out: string): Promise<string> {
  const byName = new Map(
    [...(await earlierEntries(out)), ...ran].map((entry) => [entry.name, entry]),
  );
  const entries = [...byName.values()].sort(inReadingOrder);
  const chapters: Chapter[] = [];
  for (const entry of entries) {
    const notebook = await readNotebook(join(out, `${entry.name}.ipynb`));
    chapters.push(chapterOf(notebook, entry, entries, out));
  }
  const files = new Map<string, string>();
  for (const chapter of chapters) files.set(pageFile(chapter.name), chapterPage(chapter, chapters));
  files.set('index.html', firstPage(chapters));
  const notebooks = entries.map((entry) => ({ ...entry, path: relative(out, entry.path) }));
  files.set(MANIFEST, `${JSON.stringify({ formatVersion: FORMAT_VERSION, notebooks }, null, 2)}\n`);
  await Promise.all([...files].map(([file, content]) => writeAtomically(join(out, file), content)));
  return join(out, 'index.html');
}
