// What the names of the UN's files, and of their folders, say.
import type { Input } from './inputs.js';

const TFR_FILE = /^tfr(?: ?\(\d\))?\.(?:txt|csv|tsv)(?:\.gz)?$/i;
const SHARES_FILE = /^percentASFR[15]?(?: ?\(\d\))?\.(?:txt|csv|tsv)(?:\.gz)?$/i;
/** Projections, shares, births, mortality, women and places, as the UN's R packages name them. */
const OTHER_FILE =
  /^(?:tfrproj\w+|percentASFR|births|mx[FMB]|pop[FMB](?:proj\w+)?|sexRatio|UNlocations)[15]?\.txt$/;

/** The revision that a World Population Prospects file's name gives. It is the first projected year. */
export function wppRevision(name: string): number | undefined {
  const year = /WPP_?(20\d\d)/i.exec(name)?.[1];
  return year === undefined ? undefined : Number(year);
}

/** The revision of the files in a folder or zip such as `wpp/2024` or `wpp2019/data`. */
export function wppRevisionOfFolder(folder: string): number | undefined {
  const year = /WPP[-_/\\]?(20\d\d)(?:\.zip)?(?:[/\\]data(?:-raw)?)?$/i.exec(folder)?.[1];
  return year === undefined ? undefined : Number(year);
}

/** Which of the UN's pair a file's name says that it is. */
export function unPart(name: string): 'tfr' | 'shares' | undefined {
  if (TFR_FILE.test(name)) return 'tfr';
  return SHARES_FILE.test(name) ? 'shares' : undefined;
}

/** The names that the other file of the UN's pair may have. */
export function unPartnerNames(name: string): string[] {
  const part = unPart(name);
  if (!part) return [];
  const stems = part === 'tfr' ? ['percentASFR5', 'percentASFR', 'percentASFR1'] : ['tfr'];
  return stems.flatMap((stem) => ['txt', 'csv', 'tsv', 'txt.gz'].map((end) => `${stem}.${end}`));
}

/** Leaves out the files that come with the UN's TFRs but are no series of fertility themselves. */
export function withoutUnExtras(inputs: readonly Input[]): Input[] {
  const folders = new Set(
    inputs
      .filter(({ name }) => /^(?:tfr(?:proj\w+)?|percentASFR[15]?|UNlocations)\.txt$/.test(name))
      .map(({ folder }) => folder),
  );
  return inputs.filter(({ name, folder }) => !(folders.has(folder) && OTHER_FILE.test(name)));
}
