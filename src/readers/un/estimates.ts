// The UN's estimates: each year's TFR in one file, and its shares by age in another.
import { InputError } from '../../core/errors.js';
import { formatValue } from '../../core/table.js';
import { quoted } from '../../core/text.js';
import { sum } from '../../numerics/vectors.js';
import { wppRevisionOfFolder } from '../files/wpp-names.js';
import { parseAge } from '../labels/ages.js';
import { widthOf } from '../surfaces/age-labels.js';
import { periodEnds } from '../surfaces/periods.js';
import type { Dataset } from '../tables/dataset.js';
import { cellKey, type Slice } from '../tables/slice.js';
import { NO_AGE } from '../tables/tfr-columns.js';
import { wantedPlaces } from './places.js';
import type { UnRow, UnTable } from './table.js';

/** The two files of one revision, or the TFRs alone. */
export interface UnPair {
  tfr: UnTable;
  shares?: UnTable;
}

type Numbers = Pick<Slice, 'cells' | 'values' | 'lines' | 'fault'>;

/** One place's rates. The shares are rounded, so they are scaled to keep each TFR exactly. */
function ratesOf(total: UnRow, shares: UnTable): Numbers {
  const rows = shares.rows.filter(({ code }) => code === total.code);
  const { name } = shares.input;
  if (rows.length === 0)
    throw new InputError(`${name} has no rows for ${total.name}: give files of one revision.`);
  const groups = rows.map(({ age, line, values }) => {
    const group = parseAge(age);
    if (group) return { group, line, byYear: values() };
    throw new InputError(
      `${name}, line ${line}: ${quoted(age)} is not an age, such as 15-19. Correct it.`,
    );
  });
  const numbers: Numbers = { cells: [], values: [], lines: [] };
  for (const [year, tfr] of total.values()) {
    const whole = sum(groups.map(({ byYear }) => byYear.get(year) ?? NaN));
    if (Number.isNaN(whole)) continue;
    if (Math.abs(whole - 100) > 1) {
      throw new InputError(
        `${name}, line ${rows[0].line}: the shares of ${total.name} sum to ${formatValue(whole)} in ${year}, and not to 100. Give each age group once, in per cent.`,
      );
    }
    for (const { group, line, byYear } of groups) {
      numbers.cells.push(cellKey(year, group));
      numbers.values.push((tfr * byYear.get(year)!) / whole / widthOf(group));
      numbers.lines.push(line);
    }
  }
  return numbers;
}

function tfrsOf({ values, line }: UnRow): Numbers {
  const known = [...values()];
  return {
    cells: known.map(([year]) => cellKey(year, NO_AGE)),
    values: known.map(([, tfr]) => tfr),
    lines: known.map(() => line),
  };
}

function requireOneKindOfYear(tfr: UnTable, shares: UnTable): void {
  const [{ year, until }] = tfr.years;
  if (shares.years.some((label) => label.year === year && label.until === until)) return;
  throw new InputError(
    `${shares.input.name} has no column for ${until ? `${year}-${until}` : year}, as ${tfr.input.name} has: give files of one revision.`,
  );
}

/** The rates by age group, or the TFRs. If a population is wanted, the others keep only their names. */
export function unEstimates({ tfr, shares }: UnPair, wanted: string | undefined): Dataset {
  if (shares) requireOneKindOfYear(tfr, shares);
  const tables = shares ? [tfr, shares] : [tfr];
  const name = tables.map(({ input }) => input.name).join(' + ');
  const ends = periodEnds(tfr.years);
  const slices = wantedPlaces(tfr.rows, wanted).map(({ row, isWanted, ...place }): Slice => {
    let numbers: Numbers = { cells: [], values: [], lines: [] };
    try {
      if (isWanted) numbers = shares ? ratesOf(row, shares) : tfrsOf(row);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      numbers.fault = error.message;
    }
    return {
      ...place,
      ...numbers,
      quantity: 'rates',
      shape: 'RR',
      per: 1,
      labels: new Map(),
      place: tables.at(-1)!.input.name,
      headings: [],
      provisionalYears: new Set(),
      periods: ends.size > 0 ? ends : undefined,
    };
  });
  return {
    input: { ...tfr.input, name },
    digest: tables.map(({ digest }) => digest).join(' + '),
    publisher: 'WPP',
    release: wppRevisionOfFolder(tfr.input.folder)?.toString(),
    simulated: false,
    tfrOnly: !shares,
    isUnPair: !!shares,
    slices,
    summaries: new Map(),
    notes: new Set([
      `These are the UN's estimates${shares ? ': each TFR times its shares by age' : ''}.`,
    ]),
    account: [`${name}: the UN's layout, with places down and years across.`],
  };
}
