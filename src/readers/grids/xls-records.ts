// Looks through the records of an .xls for two things that its library would misread as cells.

const BEGIN = 0x0809;
const END = 0x000a;
const PASSWORD = 0x002f;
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

/**
 * A copy of an .xls in which the records of charts are marked as unknown, since a chart keeps its
 * points in the same records as a sheet keeps its cells. A workbook with a password gives undefined.
 */
export function withoutCharts(bytes: Uint8Array): Uint8Array | undefined {
  const copy = new Uint8Array(bytes);
  const { starts, size } = workbookSectors(new DataView(copy.buffer));
  const place = (at: number): number => starts[Math.floor(at / size)] + (at % size);
  const short = (at: number): number => copy[place(at)] | (copy[place(at + 1)] << 8);
  const parts: number[] = [];
  for (let at = 0; at + 4 <= starts.length * size; at += 4 + short(at + 2)) {
    const kind = short(at);
    if (kind === PASSWORD) return undefined;
    if (kind === BEGIN) parts.push(short(at + 6));
    const isOwnSheet = parts.length === 1 && (kind === BEGIN || kind === END);
    if ((parts.length > 1 || parts[0] === CHART) && !isOwnSheet)
      copy[place(at)] = copy[place(at + 1)] = 0xff;
    if (kind === END) parts.pop();
  }
  return copy;
}
