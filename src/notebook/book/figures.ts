import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { displaysOf, textOf, type Notebook } from '../nbformat.js';

/** Where the book keeps a notebook's figure, counting from 1. */
export function figurePath(name: string, figure: number): string {
  return `figures/${name}-${String(figure).padStart(2, '0')}.png`;
}

/** A notebook's figures as PNG files, by their paths in the book. */
export function figuresOf(notebook: Notebook, name: string): Map<string, Uint8Array> {
  const images = displaysOf(notebook).flatMap(({ data }) =>
    'image/png' in data ? [Buffer.from(textOf(data['image/png']), 'base64')] : [],
  );
  return new Map(images.map((image, index) => [figurePath(name, index + 1), image]));
}

/** The paths of the figures that an earlier run of a notebook left in the book at `out`. */
export function earlierFigures(name: string, out: string): string[] {
  const paths: string[] = [];
  while (existsSync(join(out, figurePath(name, paths.length + 1)))) {
    paths.push(figurePath(name, paths.length + 1));
  }
  return paths;
}
