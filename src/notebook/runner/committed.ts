import upng from '@pdf-lib/upng';
import { InputError } from '../../core/errors.js';
import { writeAtomically } from '../../node/files.js';
import { MIME } from '../../teaching/mime.js';
import { displaysOf, formatNotebook, readNotebook, textOf, type Notebook } from '../nbformat.js';

/** A git host shows a notebook of this size without complaint. */
const MAX_BYTES = 1_500_000;
/** The palettes that are tried in turn. The first is hard to tell from full colour. */
const PALETTE_SIZES = [256, 64, 32];

function withPalette(base64: string, colours: number): string {
  // The package's types leave out the `default` that its CommonJS build has.
  const png = (upng as unknown as { default: typeof upng }).default;
  const image = png.decode(new Uint8Array(Buffer.from(base64, 'base64')).buffer);
  const smaller = png.encode(png.toRGBA8(image), image.width, image.height, colours);
  const text = Buffer.from(smaller).toString('base64');
  return text.length < base64.length ? text : base64;
}

/** The notebook's text with each figure as a small PNG only, or nothing if it is still too big. */
function committedText(executed: Notebook): string | undefined {
  for (const colours of PALETTE_SIZES) {
    const notebook = structuredClone(executed);
    for (const { data, metadata } of displaysOf(notebook)) {
      for (const type of [MIME.vega, MIME.vegaLite, MIME.earlierVegaLite]) {
        delete data[type];
        delete metadata[type];
      }
      if ('image/png' in data) data['image/png'] = withPalette(textOf(data['image/png']), colours);
    }
    const text = formatNotebook(notebook);
    if (Buffer.byteLength(text) < MAX_BYTES) return text;
  }
  return undefined;
}

const sources = ({ cells }: Notebook): string =>
  JSON.stringify(cells.map(({ source }) => textOf(source)));

/** Writes a run's outputs back into the notebook's own file, in the form that suits a git host. */
export async function saveOutputs(executed: Notebook, path: string): Promise<void> {
  const text = committedText(executed);
  if (text === undefined) {
    throw new InputError(
      `${path} would pass ${MAX_BYTES / 1e6} MB with its outputs, so it was left as it was: show less in it, or split it.`,
    );
  }
  if (sources(await readNotebook(path)) !== sources(executed)) {
    throw new Error(`${path} was edited while it ran, so it was left as it is: run it again.`);
  }
  await writeAtomically(path, text);
}
