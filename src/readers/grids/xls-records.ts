// Looks through the records of an .xls for what its library would misread, or could not hold.

const BEGIN = 0x0809;
const END = 0x000a;
const PASSWORD = 0x002f;
const ONE_CELL = [0x0006, 0x00fd, 0x0203, 0x0204, 0x0205, 0x027e];
const RUN_OF_CELLS = 0x00bd;
/** The kind of part, in a record that begins one. */
const CHART = 0x20;
/** Shorter streams are stored in another way, and have no room for a chart beside a table. */
const SHORTEST_STREAM = 4096;

/** Where each sector of the compound file's stream "Workbook" starts, and how long a sector is. */
function workbookSectors(view: DataView): { starts: number[]; size: number } {
  const word = (at: number): number => view.getInt32(at, true);
  const size = view.getUint16(30, true) === 12 ? 4096 : 512;
  const [links, most] = [size / 4, view.byteLength / size];
  const startOf = (sector: number): number => (sector + 1) * size;
  // Each sector's successor is in a table, whose own sectors are listed in the header and beyond.
  const tables = Array.from({ length: 109 }, (_, i) => word(76 + 4 * i));
  for (let more = word(68); more >= 0 && tables.length < most; more = tables.pop()!)
    for (let i = 0; i < links; i++) tables.push(word(startOf(more) + 4 * i));
  const chain = (first: number): number[] => {
    const starts: number[] = [];
    for (let at = first; at >= 0 && starts.length < most;) {
      starts.push(startOf(at));
      at = word(startOf(tables[Math.floor(at / links)]) + 4 * (at % links));
    }
    return starts;
  };
  const decoder = new TextDecoder('utf-16le');
  const entry = chain(word(48))
    .flatMap((start) => Array.from({ length: size / 128 }, (_, i) => start + 128 * i))
    .findLast((at) => decoder.decode(new DataView(view.buffer, at, 18)) === 'Workbook\0');
  const isLong = entry !== undefined && word(entry + 120) >= SHORTEST_STREAM;
  return { starts: isLong ? chain(word(entry + 116)) : [], size };
}

/** What the records of an .xls show. */
export interface XlsSurvey {
  /** A copy in which the records of charts are marked as unknown, since their points look like cells. */
  bytes: Uint8Array;
  /** The library does not notice encryption, and would read scrambled bytes as numbers. */
  hasPassword: boolean;
  /** The cells in the rectangles of all the sheets, which the library fills. */
  cells: number;
}

export function surveyXls(stored: Uint8Array): XlsSurvey {
  const bytes = new Uint8Array(stored);
  const { starts, size } = workbookSectors(new DataView(bytes.buffer));
  const place = (at: number): number => starts[Math.floor(at / size)] + (at % size);
  const short = (at: number): number => bytes[place(at)] | (bytes[place(at + 1)] << 8);
  const parts: number[] = [];
  let [cells, rows, columns] = [0, 0, 0];
  for (let at = 0; at + 4 <= starts.length * size; at += 4 + short(at + 2)) {
    const kind = short(at);
    if (kind === PASSWORD) return { bytes, hasPassword: true, cells };
    if (kind === BEGIN) parts.push(short(at + 6));
    if (parts.length === 1 && (kind === BEGIN || kind === END)) {
      [cells, rows, columns] = [cells + rows * columns, 0, 0];
    } else if (parts.length > 1 || parts[0] === CHART) {
      bytes[place(at)] = bytes[place(at + 1)] = 0xff;
    } else if (ONE_CELL.includes(kind) || kind === RUN_OF_CELLS) {
      // A run ends with its last column.
      const column = short(kind === RUN_OF_CELLS ? at + 2 + short(at + 2) : at + 6);
      [rows, columns] = [Math.max(rows, short(at + 4) + 1), Math.max(columns, column + 1)];
    }
    if (kind === END) parts.pop();
  }
  return { bytes, hasPassword: false, cells };
}
