import { createRequire } from 'node:module';
import { InputError } from '../../core/errors.js';

const { resolve } = createRequire(import.meta.url);

const FONT_FILES = ['400Regular/Arimo_400Regular.ttf', '700Bold/Arimo_700Bold.ttf'];
/** Text with other letters than these needs the machine's own fonts, which are slow to load. */
const BEYOND_ARIMO =
  /[^\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\p{Script=Inherited}\0-\u22ff]|[\u0530-\u1cff]/u;
const MAX_SCALE = 10;

/**
 * resvg paints a translucent mark or a clipped group on a layer of its own, and aborts the whole
 * process if that layer lies far off the canvas. So marks get translucent paint, which needs no
 * layer, and each clipped group gets an unseen mark at the plot's corner.
 */
function withLayersOnCanvas(svg: string): string {
  return svg
    .replace(
      /(<(?:path|line|text) [^>]*?) opacity=("[^"]*")/g,
      '$1 fill-opacity=$2 stroke-opacity=$2',
    )
    .replace(
      /<g [^>]*clip-path=[^>]*[^/]>/g,
      '$&<rect width="1" height="1" fill="white" fill-opacity="0"/>',
    );
}

/** An SVG drawn as a PNG, with the size at which to show it. */
export async function pngOf(
  svg: string,
  scale = 2,
): Promise<{ bytes: Buffer; width: number; height: number }> {
  if (!(scale >= 0.1 && scale <= MAX_SCALE)) {
    throw new InputError(`A PNG's scale is ${scale}: give a number from 0.1 to ${MAX_SCALE}.`);
  }
  const { Resvg } = await import('@resvg/resvg-js');
  const font = {
    fontFiles: FONT_FILES.map((file) => resolve(`@expo-google-fonts/arimo/${file}`)),
    defaultFontFamily: 'Arimo',
    loadSystemFonts: BEYOND_ARIMO.test(svg),
  };
  const drawing = new Resvg(withLayersOnCanvas(svg), {
    font,
    fitTo: { mode: 'zoom', value: scale },
  });
  return { bytes: drawing.render().asPng(), width: drawing.width, height: drawing.height };
}
