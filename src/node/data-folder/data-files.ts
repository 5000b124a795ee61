import { InputError } from '../../core/errors.js';
import { inTermsOf } from '../../core/option-names.js';
import { oneLine, quoted } from '../../core/text.js';
import { NoSeriesError } from '../../readers/messages.js';
import type { LoadOptions } from '../../readers/options.js';
import type { FileSet } from '../../readers/selection/file-set.js';
import { filesAt } from './file-set.js';
import { dataFolder } from './folders.js';
import { statOf } from './inputs.js';

/** The files of the data folder. Throws if there is no such folder. */
export async function dataFiles(options: LoadOptions): Promise<FileSet> {
  const folder = dataFolder();
  const place = `The data folder ${oneLine(folder)}`;
  if (statOf(folder)) return filesAt(folder, options, place);
  if (process.env.LEXIS_LAB_DATA)
    throw new InputError(
      `${place} does not exist: check ${inTermsOf({ library: 'LEXIS_LAB_DATA', command: '--data and LEXIS_LAB_DATA' })}.`,
    );
  const sought =
    options.population === undefined
      ? 'There are no data yet'
      : `${quoted(options.population)} is not a file, and there are no data to look it up in`;
  throw new NoSeriesError(
    `${sought}: run "lexis-lab data fetch", or give a data folder with ${inTermsOf({ library: 'LEXIS_LAB_DATA', command: '--data' })}.`,
  );
}
