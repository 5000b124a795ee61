// A data folder holds tens of megabytes, of which one population needs a hundredth. A look at each
// file's text shows which files, and which of their rows, are worth reading as tables.
import { isNamedHfd, partnerName, worthReading } from '../../readers/files/hfd-names.js';
import type { Input } from '../../readers/files/inputs.js';
import { withoutUnExtras } from '../../readers/files/wpp-names.js';
import type { LoadOptions } from '../../readers/options.js';
import { identity, telltaleWords } from '../../readers/populations.js';
import { inputsNamed } from '../../readers/selection/file-set.js';
import { ENOUGH_YEARS } from '../../readers/selection/findings.js';
import { STALE_YEARS } from '../../readers/selection/un-last.js';
import { unPairsAmong, type PairOfFiles } from '../../readers/un/pairs.js';
import { readUnTable } from '../../readers/un/table.js';
import { hfdEntries, type Entry } from './hfd-rows.js';
import { ifMentioning } from './mentions.js';

/** The last year of the HFD's newest rates that are long enough to be taken. */
function newestYear(entries: readonly Entry[]): number {
  return Math.max(
    ...entries.flatMap(({ input, years }) =>
      years && /asfrRR\./.test(input.name) && years.last - years.first >= ENOUGH_YEARS
        ? years.last
        : [],
    ),
  );
}

/** Leaves out the HFD's files that end before a year, and the women of the births among them. */
function reaching(year: number, entries: readonly Entry[]): Input[] {
  const older = entries.filter(({ years }) => years && years.last < year).map(({ input }) => input);
  const isOlder = (input: Input): boolean =>
    older.some(
      ({ folder, name }) =>
        folder === input.folder && (name === input.name || partnerName(name) === input.name),
    );
  return entries.map(({ input }) => input).filter((input) => !isOlder(input));
}

/** Whether the UN's estimates may go on long enough after a year for a note to offer them. */
async function mayOutlast([tfr]: PairOfFiles, year: number): Promise<boolean> {
  const table = year > 0 ? await readUnTable(tfr) : undefined;
  return !table || table.years.some((label) => label.year >= year + STALE_YEARS);
}

/**
 * The files from which a population's best series by age could come, cut down to its rows where
 * that is simple. Their lines are then not the files' own.
 */
export async function shortlist(
  inputs: readonly Input[],
  wanted: string,
  options: LoadOptions,
): Promise<Input[]> {
  const { file, needs, shape = 'RR', encoding } = options;
  const named = file === undefined ? worthReading(inputs, options) : inputsNamed('', inputs, file);
  const pairs = await unPairsAmong(named);
  // Beside a file that is named after the population, its women may be in one that names nobody.
  const homes = named
    .filter(({ name }) => identity(name.replace(/[-_ ]?(?:\d{4})?\..*/, '')) === identity(wanted))
    .map(({ folder }) => folder);
  const entries: Entry[] = [];
  let telltales: RegExp | undefined;
  for (const input of withoutUnExtras(named)) {
    if (pairs.flat().includes(input)) continue;
    const own = isNamedHfd(input.name) ? await hfdEntries(input, wanted) : undefined;
    if (own || homes.includes(input.folder)) {
      entries.push(...(own ?? [{ input }]));
      continue;
    }
    const other = await ifMentioning(input, (telltales ??= telltaleWords(wanted)), encoding);
    if (other) entries.push({ input: other });
  }
  const newest = needs === 'rates' && shape === 'RR' ? newestYear(entries) : 0;
  const kept = reaching(newest, entries);
  for (const pair of pairs) if (await mayOutlast(pair, newest)) kept.push(...pair);
  return kept;
}
