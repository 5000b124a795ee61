// This module runs in the reader's browser: `chartScript` writes its functions' source into pages.
// So they may use one another and the browser's globals, but nothing imported.

/** The parts of a Vega-Lite specification that decide its width. */
interface Part {
  title?: { text: string[]; subtitle?: string[]; orient?: string };
  /** A user's own specification is shrunk as a whole. */
  usermeta?: { keepLayout?: boolean };
  width?: number;
  height?: number;
  columns?: number;
  projection?: object;
  facet?: { header: { labelLimit: number } };
  spec?: Part;
  concat?: Part[];
  vconcat?: Part[];
  layer?: Part[];
  encoding?: Record<
    string,
    { legend?: { columns?: number } | null; axis?: { tickCount?: number; labelAngle?: number } }
  >;
}

declare const vegaEmbed: (element: Element, spec: Part, options: object) => Promise<unknown>;

/** Lays a chart out again for a narrow screen, so that its text need not shrink. */
export function narrow(part: Part, room: number): void {
  if (part.concat) part.columns = 1;
  if (part.facet && part.spec?.width) {
    part.columns = part.spec.width < 170 ? Math.min(2, part.columns ?? 1) : 1;
    room = (room - 20) / part.columns + 20;
    part.facet.header.labelLimit = room - 50;
  }
  if (part.projection && part.width && part.height) {
    // A map has no axes, and keeps its shape.
    part.height *= (room - 20) / part.width;
    part.width = room - 20;
  } else if (part.width && part.height && part.width > room - 75) {
    const width = room - 75;
    part.height = Math.max(
      Math.min(part.height, 230),
      (part.height * width) / part.width,
      part.height > 320 ? part.height : 0,
    );
    part.width = width;
  }
  for (const [channel, { legend, axis }] of Object.entries(part.encoding ?? {})) {
    if (legend?.columns) legend.columns = Math.min(3, Math.ceil(legend.columns / 2));
    if (channel !== 'x' || !axis) continue;
    // An axis of numbers gets fewer ticks, and one of categories slants its labels.
    if (axis.tickCount) axis.tickCount = Math.min(axis.tickCount, 4);
    else axis.labelAngle = -40;
  }
  for (const inner of [part.spec, part.concat, part.vconcat, part.layer].flat()) {
    if (inner) narrow(inner, room);
  }
}

/** Replaces a figure's picture with the live chart. If that fails, the picture stays. */
export async function enliven(figure: Element): Promise<void> {
  const spec: Part = JSON.parse(figure.querySelector('script')!.textContent!);
  const picture = figure.querySelector('div')!;
  const caption = document.createElement('figcaption');
  if (figure.clientWidth < 560 && !spec.usermeta?.keepLayout) {
    // As HTML, a title wraps by itself.
    const title = document.createElement('strong');
    title.textContent = spec.title?.text.join(' ') ?? '';
    caption.append(title, spec.title?.subtitle?.join(' ') ?? '');
    delete spec.title;
    narrow(spec, figure.clientWidth);
  }
  const live = document.createElement('div');
  await vegaEmbed(live, spec, { actions: false, renderer: 'svg', defaultStyle: false });
  picture.replaceChildren(live);
  if (caption.textContent) figure.prepend(caption);
  figure.classList.add('live');
}

/** Brings each chart of the page to life as it comes into view. */
export function watchCharts(): void {
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
        observer.unobserve(target);
        enliven(target).catch(console.error);
      }
    },
    { rootMargin: '400px' },
  );
  document
    .querySelectorAll('.lexis-chart:has(script)')
    .forEach((figure) => observer.observe(figure));
}
