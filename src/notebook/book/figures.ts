import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../../node/files.js';
import { displaysOf, textOf, type Notebook } from '../nbformat.js';

/** Where the book keeps a notebook's figure, counting from 1. */
export function figurePath(name: string, figure: number): string {
  return `figures/${name}-${String(figure).padStart(2, '0')}.png`;
}

/** Writes each figure as a PNG file, in place of an earlier run's, and says how many there are. */
export async function writeFigures(notebook: Notebook, name: string, out: string): Promise<number> {
  const images = displaysOf(notebook).flatMap(({ data }) =>
    'image/png' in data ? [Buffer.from(textOf(data['image/png']), 'base64')] : [],
  );
  const path = (figure: number): string => join(out, figurePath(name, figure));
  for (const [index, image] of images.entries()) await writeAtomically(path(index + 1), image);
  for (let stale = images.length + 1; existsSync(path(stale)); stale++) await rm(path(stale));
  return images.length;
}
