import { existsSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.env.LEXIS_LAB_DATA;

/** The path of a file in the data folder. */
export const realFile = (name) => join(folder, name);

/** Options for a test that needs these files: it reports itself as skipped without them. */
export function needsData(...names) {
  const absent = names.filter((name) => !folder || !existsSync(realFile(name)));
  return { skip: absent.length > 0 && `LEXIS_LAB_DATA has no ${absent.join(', ')}` };
}
