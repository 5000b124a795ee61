import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../node/package-root.js';

/** The name is one that no folder of notebooks is likely to have. */
const FOLDER = 'api-reference';

/** The first page of the API reference, by its path in the book. */
export const REFERENCE_PAGE = `${FOLDER}/index.html`;

/** The API reference that was built with the package, by its paths in the book. It may be empty. */
export function referenceFiles(): Map<string, Uint8Array> {
  const built = join(PACKAGE_ROOT, 'dist');
  if (!existsSync(join(built, REFERENCE_PAGE))) return new Map();
  const paths = readdirSync(join(built, FOLDER), { recursive: true, encoding: 'utf8' })
    .map((path) => `${FOLDER}/${path.replaceAll('\\', '/')}`)
    .filter((path) => statSync(join(built, path)).isFile());
  return new Map(paths.map((path) => [path, readFileSync(join(built, path))]));
}
