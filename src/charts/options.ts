/** A reference line: its position, with or without a label. */
export type ChartRule = number | { at: number; label: string };

/** What every chart accepts. */
export interface ChartOptions {
  /** The heading above the chart. */
  title?: string;
  /** A line under the title, for how to read the chart. */
  subtitle?: string;
  /**
   * Whose data these are. Its label joins the title, so that simulated data say so, and its name
   * replaces its code wherever the rows have that.
   */
  surface?: { readonly label: string } | readonly { readonly label: string }[];
  /** Text for readers who cannot see the chart. By default, it is written from the data. */
  alt?: string;
  /** The x axis's title, with the unit. Columns such as `year`, `age` and `tfr` get theirs by default. */
  xTitle?: string;
  /** The y axis's title, with the unit. */
  yTitle?: string;
  /** The heading of the legend. */
  legendTitle?: string;
  /** The ends of the x axis. Whatever lies beyond them is cut off. */
  xDomain?: readonly [number, number];
  /** The ends of the y axis. */
  yDomain?: readonly [number, number];
  /** Gives the x axis a logarithmic scale. */
  xLog?: boolean;
  /** Gives the y axis a logarithmic scale. */
  yLog?: boolean;
  /** Whether the y axis must reach zero. */
  yZero?: boolean;
  /** Vertical reference lines. */
  xRules?: readonly ChartRule[];
  /** Horizontal reference lines. */
  yRules?: readonly ChartRule[];
  /** The width of the plot, or of each panel, in pixels. */
  width?: number;
  /** The height of the plot, or of each panel, in pixels. */
  height?: number;
  /** Panels in a row. */
  columns?: number;
  /** Gives each panel an x scale of its own. */
  freeX?: boolean;
  /** Gives each panel a y scale of its own. */
  freeY?: boolean;
}

/** The colours of the theme, which readers with any common colour blindness can tell apart. */
export type ChartColour = 'blue' | 'red' | 'green' | 'orange' | 'purple' | 'sky' | 'black' | 'grey';

/** How one set of marks looks. */
export interface MarkOptions extends ChartOptions {
  /** The marks' name in the legend, where no column gives it. */
  label?: string;
  /** By default, each series takes the next colour of the theme. */
  colour?: ChartColour;
  /** From 0 to 1. */
  opacity?: number;
}

/** Which columns of some rows go where. Each is a column's name. */
export interface RowChartOptions extends MarkOptions {
  /** Numbers, or text for categories. */
  x: string;
  /** Several columns make one series each. */
  y: string | readonly string[];
  /** One colour for each of its values. Many numbers, such as years, get a graded scale. */
  series?: string;
  /** One panel for each of its values. */
  facet?: string;
  /** Gives each of several `y` columns a panel, in place of a colour. */
  panels?: boolean;
}
