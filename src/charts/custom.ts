import { InputError, messageOf } from '../core/errors.js';
import { AXIS_ROOM, PAGE_WIDTH } from './axes.js';
import { Chart, type CustomSpec, type VegaLiteSpec } from './chart.js';
import { sentences } from './describe.js';
import { renderSvg } from './svg.js';
import { FONT } from './theme.js';

/** Every Vega-Lite specification has one of these. */
const VIEW_KEYS = ['mark', 'layer', 'facet', 'repeat', 'concat', 'hconcat', 'vconcat'];

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** Whether a value has the outline of a Vega-Lite specification. */
export function isCustomSpec(value: unknown): value is CustomSpec {
  return isObject(value) && VIEW_KEYS.some((key) => Object.hasOwn(value, key));
}

/** The first address from which a part of a specification would load data. */
function dataUrlIn(part: unknown): unknown {
  if (!isObject(part)) return undefined;
  if (isObject(part.data) && part.data.url) return part.data.url;
  return Object.entries(part)
    .filter(([key]) => key !== 'data' && key !== 'datasets')
    .map(([, inner]) => dataUrlIn(inner))
    .find(Boolean);
}

function refusal(cause: unknown): InputError {
  const [reason] = messageOf(cause).split('\n');
  return new InputError(
    `The Vega-Lite specification cannot be drawn (${reason.slice(0, 200)}): check its marks, encodings and data against Vega-Lite 6.`,
  );
}

/** A chart from a specification that the user wrote. */
export class CustomChart extends Chart {
  readonly title: string;
  readonly alt: string;
  private readonly json: string;

  constructor(given: CustomSpec) {
    super();
    let spec: VegaLiteSpec;
    try {
      spec = JSON.parse(JSON.stringify(given));
    } catch (error) {
      throw refusal(error);
    }
    const url = dataUrlIn(spec);
    if (url) {
      throw new InputError(
        `The Vega-Lite specification loads ${JSON.stringify(url)}, which a saved chart could not reach: read the rows first, and give them as data.values.`,
      );
    }
    this.title = [isObject(spec.title) && 'text' in spec.title ? spec.title.text : spec.title]
      .flat()
      .join(' ');
    this.alt = String(spec.description || sentences(['Vega-Lite chart', this.title]));
    this.json = JSON.stringify({
      ...spec,
      description: this.alt,
      // A picture has no container to take its width from.
      ...(spec.width === 'container' && { width: PAGE_WIDTH - 2 * AXIS_ROOM }),
      config: { font: FONT, ...(spec.config as object) },
      usermeta: { ...(spec.usermeta as object), keepLayout: true },
    });
  }

  with(): never {
    throw new InputError('A Vega-Lite specification takes no other chart: add to its layers.');
  }

  withOptions(): never {
    throw new InputError('A Vega-Lite specification takes no options: change its own properties.');
  }

  toSpec(): VegaLiteSpec {
    return JSON.parse(this.json);
  }

  async toSvg(): Promise<string> {
    try {
      return await renderSvg(this.toSpec());
    } catch (error) {
      throw refusal(error);
    }
  }
}
