import { InputError } from '../../core/errors.js';
import { damaged } from '../files/archive.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { NoTableError } from '../messages.js';
import { cellText, gridOf, HEAD_ROWS, type Grid, type GridRow } from './grid.js';

type Json = Record<string, unknown>;

const isObject = (value: unknown): value is Json => typeof value === 'object' && value !== null;

/** Whether some text is JSON, and not a table whose title starts with a bracket. */
export function looksLikeJson(text: string): boolean {
  return /^\s*(?:\{\s*["}]|\[\s*[{\]])/.test(text.slice(0, 1000));
}

/** A cube as a long table: a column of codes and one of labels for each dimension, the value and its flag. */
async function cubeGrid(name: string, json: Json): Promise<Grid> {
  const sizes = json.size ?? (json.dimension as Json).size;
  const count = (sizes as number[]).reduce((product, size) => product * size, 1);
  if (!(count <= TABLE_LIMITS.values)) throw tooLarge(name, TABLE_LIMITS.values, 'cells');
  const { default: jsonStat } = await import('jsonstat-toolkit');
  const cube = jsonStat({ ...json, class: 'dataset' });
  const dimensions = cube.id.map((id, d) => {
    const dimension = cube.Dimension(id);
    const isWhole = dimension.id.findIndex((code) => code === undefined) < 0;
    if (!isWhole || dimension.id.length !== (sizes as number[])[d])
      throw new Error(`${id} has the wrong size`);
    const labels = dimension.id.map((code, i) => cellText(dimension.Category(i)?.label ?? code));
    return {
      headings: [id, dimension.label && dimension.label !== id ? dimension.label : `${id} label`],
      codes: dimension.id.map(cellText),
      labels,
    };
  });
  if (!cube.value)
    throw new NoTableError(`${name} holds no values: check the codes in the request that made it.`);
  if (cube.value.length !== count)
    throw new Error(`${cube.value.length} values for ${count} cells`);
  const header = [...dimensions.flatMap(({ headings }) => headings.map(cellText)), 'value', 'flag'];
  const each = (visit: (cells: string[], line: number) => void, most = Infinity): void => {
    visit(header, 0);
    for (let index = 0, seen = 0; index < count && seen < most; index++) {
      if (cube.value![index] === null) continue;
      const cells = [cellText(cube.value![index]), cellText(cube.status?.[index])];
      for (let d = dimensions.length - 1, rest = index; d >= 0; d--) {
        const { codes, labels } = dimensions[d];
        cells.unshift(codes[rest % codes.length], labels[rest % codes.length]);
        rest = Math.floor(rest / codes.length);
      }
      visit(cells, index + 1);
      seen++;
    }
  };
  const head: GridRow[] = [];
  each((cells, line) => head.push({ cells, line }), HEAD_ROWS);
  const updated = json.updated && `Last modified: ${cellText(json.updated)}`;
  const title = [json.label, json.source, (json.extension as Json | undefined)?.id, updated];
  return { title: title.filter(Boolean).map(cellText), head, each };
}

/** PxWeb's own JSON, whose rows have the codes of their labels and a text for each measure. */
function pxWebGrid(json: Json): Grid {
  const columns = json.columns as Json[];
  const keys = columns.filter(({ type }) => type !== 'c');
  const measures = columns.filter(({ type }) => type === 'c');
  const headings = [...keys, ...measures].map(({ text, code, unit }) =>
    [text ?? code, unit].filter(Boolean).map(cellText).join(', '),
  );
  const rows = (json.data as { key: unknown[]; values: unknown[] }[]).map(({ key, values }, i) => {
    if (key.length !== keys.length || values.length !== measures.length)
      throw new Error(`row ${i + 1} does not match the columns`);
    // The decimal mark is always a point, which text would leave in doubt.
    const numbers = values.map((text) => (/^\d+\.\d+$/.test(String(text)) ? Number(text) : text));
    return [...key, ...numbers].map(cellText);
  });
  const label = (json.metadata as Json[] | undefined)?.[0]?.label;
  // A lone measure is often headed by the table's whole title, which names its ages and years too.
  if (measures.length > 1)
    return gridOf([headings, ...rows], { title: label ? [cellText(label)] : [] });
  const title = [...new Set([cellText(label), headings.pop()!])].filter(Boolean);
  return gridOf([[...headings, 'value'], ...rows], { title });
}

const isPxWeb = ({ columns, data }: Json): boolean =>
  Array.isArray(columns) && Array.isArray(data) && isObject(columns[0]) && 'code' in columns[0];

/** A data frame as R and pandas write it: a list of records, or an object of columns. */
function frameGrid(name: string, json: Json): Grid {
  const parts = Object.values(json);
  if (parts.length === 0 || !parts.every(isObject)) {
    throw new NoTableError(
      `${name} is JSON, but neither JSON-stat nor a data frame: get the table as JSON-stat or CSV.`,
    );
  }
  const inner = new Set<string>();
  for (const part of parts) for (const key of Object.keys(part)) inner.add(key);
  if (inner.size * parts.length > TABLE_LIMITS.values)
    throw tooLarge(name, TABLE_LIMITS.values, 'cells');
  const keys = [...inner];
  if (Array.isArray(json))
    return gridOf([keys, ...parts.map((record) => keys.map((key) => cellText(record[key])))]);
  return gridOf([
    ['', ...Object.keys(json)],
    ...keys.map((key) => [key, ...parts.map((column) => cellText(column[key]))]),
  ]);
}

/** The grid of a JSON-stat data set (version 1 or 2), of PxWeb's JSON or of a data frame. */
export async function jsonGrid(name: string, text: string): Promise<Grid> {
  if (text.length > TABLE_LIMITS.jsonBytes)
    throw tooLarge(`${name}, as JSON,`, TABLE_LIMITS.jsonBytes);
  try {
    const json = JSON.parse(text) as Json;
    const cubes = [json, ...Object.values(json)].filter(
      (part) => isObject(part) && isObject(part.dimension) && 'value' in part,
    );
    if (cubes.length > 1)
      throw new InputError(
        `${name} bundles ${cubes.length} data sets: save the one that you need alone.`,
      );
    if (cubes.length === 1) return await cubeGrid(name, cubes[0] as Json);
    if (isPxWeb(json)) return pxWebGrid(json);
    if (json.error || json.warning)
      throw new NoTableError(`${name} is a service's error message, not data: download it again.`);
    return frameGrid(name, json);
  } catch (error) {
    throw damaged(name, error);
  }
}
