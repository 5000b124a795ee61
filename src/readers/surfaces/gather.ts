// Puts slices together, and refuses negative and duplicated cells.
import { InputError } from '../../core/errors.js';
import { listed } from '../../core/text.js';
import { ageLabel } from '../labels/ages.js';
import { ambiguity, columnWays } from '../messages.js';
import {
  ageOfCell,
  headingsOf,
  SHEET,
  valuesOf,
  yearOfCell,
  type CellValues,
  type Slice,
} from '../tables/slice.js';
import { NO_AGE } from '../tables/tfr-columns.js';
import { dividesBirths } from './parts.js';

/** More than any count of people. */
const LARGEST = 1e12;

function cellName(slice: Slice, cell: number): string {
  const age = ageOfCell(cell).to === NO_AGE.to ? '' : `, age ${ageLabel(ageOfCell(cell))}`;
  return `${slice.population ? `${slice.population} ` : ''}${yearOfCell(cell)}${age}`;
}

/** The refusal of a cell that two rows give, with the option that tells them apart if there is one. */
function clash(
  slices: readonly Slice[],
  cell: number,
  keyOf: (cell: number) => number,
): InputError {
  const rows = slices.flatMap((slice) =>
    slice.cells.flatMap((each, i) => (keyOf(each) === cell ? { slice, line: slice.lines[i] } : [])),
  );
  const rivals = rows.map(({ slice }) => slice);
  // The best heading tells most rivals apart, and does so by names and not by codes.
  const merit = (each: string): number => {
    const labels = [...valuesOf(rivals, each)];
    return labels.length + (labels.some((label) => /\d/.test(label)) ? 0 : 0.5);
  };
  const [heading] = headingsOf(rivals)
    .filter((each) => valuesOf(rivals, each).size > 1)
    .sort((a, b) => merit(b) - merit(a) || valuesOf(slices, b).size - valuesOf(slices, a).size);
  const { slice } = rows[0];
  if (heading === undefined) {
    const lines = [...new Set(rows.map(({ line }) => line))];
    const where = lines.length > 1 ? `lines ${lines[0]} and ${lines[1]}` : `line ${lines[0]}`;
    return ambiguity(
      `${slice.place}, ${where}: the cell ${cellName(slice, cell)} is duplicated`,
      'remove one, or add a column that tells them apart',
      columnWays('population', slice.headings),
    );
  }
  const labels = [...valuesOf(rivals, heading)];
  return ambiguity(
    `${slice.place} has ${labels.length} sources or series for ${cellName(slice, cell)} (${heading}: ${listed(labels.map((label) => label || '""'))})`,
    'keep only the one that has the fertility of all women, or add up its parts',
    labels.map((label) => ({
      options: heading === SHEET ? { sheet: label } : { where: { [heading]: label } },
      when:
        slice.quantity === 'births' && dividesBirths(heading) ? 'for that part alone' : undefined,
    })),
  );
}

function requireSound(slice: Slice): void {
  const i = slice.values.findIndex((value) => value < 0 || value > LARGEST);
  if (i < 0) return;
  const value = slice.values[i];
  const what = slice.quantity === 'births' || slice.quantity === 'exposure' ? 'count' : 'rate';
  throw new InputError(
    `${slice.place}, line ${slice.lines[i]}: the ${what} for ${cellName(slice, slice.cells[i])} is ${value < 0 ? 'negative' : 'too large'} (${value}). Correct it, or leave the cell empty.`,
  );
}

const fromMap = (map: ReadonlyMap<number, number>): CellValues => ({
  cells: [...map.keys()],
  values: [...map.values()],
});

/** The numbers of slices that must not give one cell twice. */
export function gathered(slices: readonly Slice[], keyOf: (cell: number) => number): CellValues {
  slices.forEach(requireSound);
  if (slices.length === 1) {
    const cells = slices[0].cells.map(keyOf);
    const ascending = Int32Array.from(cells).sort();
    const twice = ascending.find((cell, i) => i > 0 && cell === ascending[i - 1]);
    if (twice !== undefined) throw clash(slices, twice, keyOf);
    return { cells, values: slices[0].values };
  }
  const all = new Map<number, number>();
  for (const { cells, values } of slices.map((slice) => gathered([slice], keyOf))) {
    cells.forEach((cell, i) => {
      // One source's empty cell does not clash with another's number.
      if (!(all.get(cell)! >= 0)) all.set(cell, values[i]);
      else if (values[i] >= 0) throw clash(slices, cell, keyOf);
    });
  }
  return fromMap(all);
}

/** Parts added cell by cell. A cell that one part marks as missing is missing. */
export function summed(parts: readonly CellValues[]): CellValues {
  if (parts.length === 1) return parts[0];
  const sums = new Map<number, number>();
  for (const { cells, values } of parts)
    cells.forEach((cell, i) => sums.set(cell, (sums.get(cell) ?? 0) + values[i]));
  return fromMap(sums);
}
