import { stripVTControlCharacters } from 'node:util';
import type { VegaLiteSpec } from '../../charts/chart.js';
import type { Display } from '../../core/host.js';
import { escapeHtml } from '../../core/html.js';
import type { ScorecardData } from '../../evaluation/scorecard.js';
import { chartHtml } from '../../reports/html/figure.js';
import { MIME } from '../../teaching/mime.js';
import type { NotebookFile } from '../find.js';
import { textOf, type Notebook, type NotebookCell, type Output } from '../nbformat.js';
import { figurePath } from './figures.js';
import { addressOf, relinker } from './links.js';
import { highlight, Prose, type Heading, type Relink } from './markdown.js';
import { scorecardHtml, scorecardsOf } from './scorecard.js';

/** A notebook that has been run, as the book's manifest records it. */
export interface BookEntry extends NotebookFile {
  /** Why the run stopped early. */
  error?: string;
}

/** A notebook, typeset. */
export interface Chapter extends BookEntry {
  title: string;
  /** Its first paragraph. */
  openingHtml: string;
  sections: Heading[];
  html: string;
  scorecards: ScorecardData[];
}

const preformatted = (text: unknown, className: string): string =>
  `<pre class="${className}" tabindex="0">${escapeHtml(stripVTControlCharacters(textOf(text)))}</pre>`;

function figureHtml({ data, metadata }: Display, address: string): string {
  const { width, height } = (metadata['image/png'] ?? {}) as { width?: number; height?: number };
  const size = width && height ? ` width="${Number(width)}" height="${Number(height)}"` : '';
  const alt = escapeHtml(textOf(data['text/plain']) || 'A figure');
  const image = `<img src="${address}" alt="${alt}"${size} loading="lazy">`;
  const spec = data[MIME.vegaLite] ?? data[MIME.earlierVegaLite];
  return spec ? chartHtml(spec as VegaLiteSpec, image) : image;
}

/** A cell's code. One that Jupyter folds is folded here too, under its opening comment. */
function codeHtml({ source, metadata }: NotebookCell): string {
  const text = textOf(source);
  const code = `<pre class="code" tabindex="0"><code>${highlight(text, 'typescript')}</code></pre>`;
  if (!(metadata?.jupyter as { source_hidden?: boolean } | undefined)?.source_hidden) return code;
  const summary = /^\/\/ (.*)/.exec(text)?.[1] ?? 'Show the code';
  return `<details class="folded"><summary>${escapeHtml(summary)}</summary>${code}</details>`;
}

/** The richest form of an output that is not a figure. */
function outputHtml(output: Output, relink: Relink): string {
  if (output.output_type === 'stream') {
    return preformatted(output.text, output.name === 'stderr' ? 'stderr' : 'stdout');
  }
  if (output.output_type === 'error') return preformatted(output.traceback.join('\n'), 'stderr');
  const { data } = output;
  if (MIME.scorecard in data) return scorecardHtml(data[MIME.scorecard] as ScorecardData);
  const markup = data['text/html'] ?? data['image/svg+xml'];
  if (markup) return textOf(markup);
  if (data['image/jpeg']) {
    return `<img alt="A figure" src="data:image/jpeg;base64,${escapeHtml(textOf(data['image/jpeg']))}">`;
  }
  const prose = data['text/markdown'] ?? data['text/latex'];
  return prose
    ? new Prose().render(textOf(prose), relink)
    : preformatted(data['text/plain'], 'stdout');
}

/** Typesets one notebook of a book that is written to `out`. */
export function chapterOf(
  notebook: Notebook,
  entry: BookEntry,
  book: readonly BookEntry[],
  out: string,
): Chapter {
  const prose = new Prose();
  let figures = 0;
  const cells = notebook.cells.map((cell) => {
    const source = textOf(cell.source);
    const relink = relinker(cell, entry, book, out);
    if (cell.cell_type === 'markdown') return prose.render(source, relink);
    if (cell.cell_type !== 'code' || !source.trim()) return '';
    const outputs = (cell.outputs ?? []).map((output) =>
      output.output_type === 'display_data' && 'image/png' in output.data
        ? figureHtml(output, addressOf(figurePath(entry.name, ++figures), entry.name))
        : outputHtml(output, relink),
    );
    return [codeHtml(cell), ...outputs.map((html) => `<div class="output">${html}</div>`)].join(
      '\n',
    );
  });
  const title = prose.headings.find(({ level }) => level === 1)?.text;
  return {
    ...entry,
    title: title ?? entry.name,
    openingHtml: prose.opening,
    sections: prose.headings.filter(({ level }) => level === 2),
    html: [title ? '' : `<h1>${escapeHtml(entry.name)}</h1>`, ...cells].join('\n'),
    scorecards: scorecardsOf(notebook),
  };
}
