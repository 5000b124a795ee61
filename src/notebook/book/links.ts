import { existsSync, readFileSync } from 'node:fs';
import { dirname, extname, isAbsolute, join, posix, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { NotebookFile } from '../find.js';
import { textOf, type NotebookCell } from '../nbformat.js';
import type { Relink } from './markdown.js';

const IMAGE_TYPES: Record<string, string> = {
  '.gif': 'image/gif',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
};

/** The file of a notebook's page, from the book's folder. `index.html` is the first page's. */
export function pageFile(name: string): string {
  return name === 'index' ? 'index-notebook.html' : `${name}.html`;
}

/** The address of one of the book's files, seen from the page of the notebook `name`. */
export function addressOf(file: string, name = ''): string {
  const way = posix.relative(posix.dirname(`/${name}`), `/${file}`);
  return way.split('/').map(encodeURIComponent).join('/');
}

function attachment(cell: NotebookCell, name: string): string | undefined {
  const [image] = Object.entries(cell.attachments?.[name] ?? {});
  return image && `data:${image[0]};base64,${textOf(image[1])}`;
}

function decoded(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

/**
 * Points a cell's links at the book's pages where it has them, and otherwise at the files beside
 * the notebook. Images go into the page.
 */
export function relinker(
  cell: NotebookCell,
  from: NotebookFile,
  book: readonly NotebookFile[],
  out: string,
): Relink {
  return (address, kind) => {
    const attached = /^attachment:(.*)/.exec(address);
    if (attached) return attachment(cell, decoded(attached[1])) ?? address;
    if (/^([a-z][a-z\d+.-]*:|[#/]|$)/i.test(address)) return address;

    const [file, ...anchor] = address.split(/(?=#)/);
    const target = resolve(dirname(from.path), decoded(file));
    const imageType = IMAGE_TYPES[extname(target).toLowerCase()];
    if (kind === 'image' && imageType && existsSync(target)) {
      return `data:${imageType};base64,${readFileSync(target, 'base64')}`;
    }
    const page = book.find(({ path }) => resolve(path) === target);
    if (page) return addressOf(pageFile(page.name), from.name) + anchor.join('');
    const way = relative(dirname(join(out, from.name)), target);
    // On Windows there is no relative way to another drive.
    const url = isAbsolute(way)
      ? pathToFileURL(way)
      : way.split(sep).map(encodeURIComponent).join('/');
    return url + anchor.join('');
  };
}
