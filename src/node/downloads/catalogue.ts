import { readFileSync } from 'node:fs';
import { InputError } from '../../core/errors.js';

/** A public copy of a file, at a fixed commit. */
export interface PinnedFile {
  name: string;
  /** Its folder among the downloads, unless it is one of the papers' files. */
  folder?: string;
  path: string;
  sha256: string;
}

/** The folder of the papers' files among the downloads. */
export const PAPERS_FOLDER = 'pinned';

interface Catalogue {
  pinned: { url: string; files: PinnedFile[] };
  eurostat: { url: string; tables: { id: string; filter: Record<string, string> }[] };
  hfd: { url: string; items: string[]; populations: string[] };
}

/** What `data fetch` can download, and from where. */
export const catalogue: Catalogue = JSON.parse(
  readFileSync(new URL('../../../data/catalogue.json', import.meta.url), 'utf8'),
);

/** A service's address. `LEXIS_LAB_PINNED_URL` and its like replace it with a mirror's. */
export function addressOf(service: keyof Catalogue): URL {
  const variable = `LEXIS_LAB_${service.toUpperCase()}_URL`;
  const address = process.env[variable] || catalogue[service].url;
  if (!/^https?:\/\//.test(address) || !URL.canParse(address))
    throw new InputError(`${variable} is not a web address: correct or unset it.`);
  return new URL(address.replace(/\/?$/, '/'));
}
