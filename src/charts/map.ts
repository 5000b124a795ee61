import { InputError } from '../core/errors.js';
import type { Chart, VegaLiteSpec } from './chart.js';
import { sentences, titleWith } from './describe.js';
import { distinct, extent, labelsOf, withDefaults } from './figure.js';
import type { ChartOptions } from './options.js';
import { Drawing } from './plot.js';
import { heading, type Layout } from './spec.js';
import { COLOURS, FONT_SIZES } from './theme.js';

/** The world's countries, by their three-letter codes. */
export interface Atlas {
  /** TopoJSON, whose object `countries` has each outline's code as its `id`. */
  topology: { objects: { countries: { geometries: { id?: string }[] } } };
  /** The longitude and latitude of each country that is too small to have an outline. */
  dots: ReadonlyMap<string, readonly number[]>;
}

/** What a map shows of one country. */
export interface Place {
  code: string;
  name: string;
  value: number;
  /** Where a click on it leads. */
  link?: string;
}

/** How a map's values become colours. */
export interface MapShading extends ChartOptions {
  /** What the colours show, with the unit. */
  valueTitle?: string;
  /** The values at which the colour changes, ascending. By default it changes smoothly. */
  breaks?: readonly number[];
}

/** The Equal Earth projection is about twice as wide as it is high, and less without the poles. */
const HEIGHT_TO_WIDTH = 0.46;
const NO_VALUE = '#e4e4e4';

/** The name of each class of values that some breaks make, from the lowest. */
function classNames(breaks: readonly number[]): string[] {
  const upTo = breaks.map((end, i) => (i === 0 ? `under ${end}` : `${breaks[i - 1]}–${end}`));
  return [...upTo, `${breaks.at(-1)} or more`];
}

/** Whether an atlas can show the country with this code. */
export function isOnMap({ topology, dots }: Atlas, code: string): boolean {
  return dots.has(code) || topology.objects.countries.geometries.some(({ id }) => id === code);
}

/** Countries coloured by a value, on a projection that keeps their areas. */
export class WorldMap extends Drawing {
  constructor(
    private readonly atlas: Atlas,
    private readonly places: readonly Place[],
    private readonly options: MapShading,
  ) {
    super();
  }

  get title(): string {
    return titleWith(this.options.title ?? '', distinct(labelsOf(this.options)));
  }

  get alt(): string {
    const { places, options } = this;
    const [lowest, highest] = extent(places.map(({ value }) => value))
      .map((end) => places.find(({ value }) => value === end)!)
      .map(({ name, value }) => `${+value.toPrecision(3)} in ${name}`);
    const colours = `Colour: ${options.valueTitle}, from ${lowest} to ${highest}`;
    return sentences(['World map', this.title, options.subtitle, options.alt ?? colours]);
  }

  with(): never {
    throw new InputError('A map takes no other chart: show them one after the other.');
  }

  withOptions(options: ChartOptions): Chart {
    return new WorldMap(this.atlas, this.places, withDefaults(this.options, options));
  }

  layOut({ room, tooltips }: Layout): VegaLiteSpec {
    const { topology, dots } = this.atlas;
    const { valueTitle, breaks = [], subtitle, width = room - 20 } = this.options;
    const classes = breaks.length > 0 ? classNames(breaks) : undefined;
    const rows = new Map(
      this.places.map(({ code, value, ...rest }) => {
        const shade = classes?.[breaks.filter((end) => value >= end).length] ?? value;
        return [code, { ...rest, value: +value.toPrecision(3), shade }];
      }),
    );
    const geometries = topology.objects.countries.geometries.map((shape) => ({
      ...shape,
      properties: rows.get(shape.id!) ?? {},
    }));
    const outlines = {
      values: { ...topology, objects: { countries: { type: 'GeometryCollection', geometries } } },
      format: { type: 'topojson', feature: 'countries' },
    };
    const small = [...rows]
      .filter(([code]) => dots.has(code))
      .map(([code, properties]) => ({ properties, at: dots.get(code) }));
    const field = (name: string, title?: string): object => ({
      field: `properties.${name}`,
      title,
    });
    const encoding = {
      fill: {
        ...field('shade', valueTitle),
        type: classes ? 'ordinal' : 'quantitative',
        scale: { scheme: 'viridis', domain: classes },
        legend: classes
          ? { symbolType: 'square', symbolStrokeWidth: 0, columns: 8, columnPadding: 8 }
          : { gradientLength: 260 },
      },
      ...(tooltips && {
        tooltip: [
          field('name', 'Population'),
          field('value', valueTitle?.replace(/["\\\s]/g, ' ')),
        ],
        ...(this.places.some(({ link }) => link) && { href: field('link') }),
      }),
    };
    const border = { type: 'geoshape', stroke: 'white', strokeWidth: 0.3 };
    return {
      ...heading(this.title, subtitle, width, FONT_SIZES.title),
      width,
      height: this.options.height ?? Math.round(HEIGHT_TO_WIDTH * width),
      projection: { type: 'equalEarth' },
      data: outlines,
      layer: [
        {
          transform: [{ filter: '!isValid(datum.properties.value)' }],
          mark: { ...border, fill: NO_VALUE },
        },
        { transform: [{ filter: 'isValid(datum.properties.value)' }], mark: border, encoding },
        {
          data: { values: small },
          mark: { type: 'circle', size: 22, opacity: 1, stroke: COLOURS.grey, strokeWidth: 0.4 },
          encoding: { ...encoding, longitude: { field: 'at[0]' }, latitude: { field: 'at[1]' } },
        },
      ],
    };
  }
}
