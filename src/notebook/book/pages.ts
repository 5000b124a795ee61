import { escapeHtml } from '../../core/html.js';
import { VERSION } from '../../core/version.js';
import { tally } from '../../evaluation/scorecard.js';
import type { Chapter } from './chapter.js';
import { addressOf, pageFile } from './links.js';
import { REFERENCE_PAGE } from './reference.js';
import { scorecardHtml } from './scorecard.js';

const BOOK_TITLE = 'Forecasting fertility by age';
const SIMULATED = `<p class="simulated" role="alert">Results marked “simulated” rest on stand-ins, and
replicate nothing. For the real ones, run <code>lexis-lab data fetch</code> and write the book again.</p>`;
const HIDE_CODE = '<label><input type="checkbox" id="hide-code"> Hide code</label>';

function linkTo(chapter: Chapter, from = '', attributes = ''): string {
  return `<a href="${addressOf(pageFile(chapter.name), from)}"${attributes}>${escapeHtml(chapter.title)}</a>`;
}

function contents(chapters: readonly Chapter[], current?: Chapter): string {
  const items = chapters.map((chapter) => {
    if (chapter !== current) return `<li>${linkTo(chapter, current?.name)}</li>`;
    const sections = chapter.sections.map(
      ({ id, html }) => `<li><a href="#${encodeURIComponent(id)}">${html}</a></li>`,
    );
    return `<li>${linkTo(chapter, chapter.name, ' aria-current="page"')}<ul>${sections.join('')}</ul></li>`;
  });
  return `<ul>${items.join('')}</ul>`;
}

/** All the pages of a book. */
export interface Book {
  chapters: readonly Chapter[];
  hasReference: boolean;
}

/** A whole page. The contents stand beside it on a wide screen, and fold away on a narrow one. */
function page(body: string, { chapters, hasReference }: Book, current?: Chapter): string {
  const to = (file: string): string => addressOf(file, current?.name);
  const reference = `<ul><li><a href="${to(REFERENCE_PAGE)}">API reference</a></li></ul>`;
  const list = contents(chapters, current) + (hasReference ? reference : '');
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(current?.title ?? BOOK_TITLE)} · lexis-lab</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${to('assets/katex.min.css')}">
<link rel="stylesheet" href="${to('assets/book.css')}">
${current ? `<script defer src="${to('assets/charts.js')}"></script>` : ''}
</head>
<body>
<nav class="contents" aria-label="Contents">
<a class="home" href="${to('index.html')}">lexis-lab</a>
${current ? HIDE_CODE : ''}
<div class="wide">${list}</div>
<details class="narrow"><summary>Contents</summary>${list}</details>
</nav>
<main>
${body}
<footer>Written by lexis-lab ${VERSION}.</footer>
</main>
</body>
</html>
`;
}

function stopped({ error }: Chapter): string {
  if (!error) return '';
  return `<div class="stopped" role="alert"><strong>This notebook stopped before its end.</strong><pre>${escapeHtml(error)}</pre></div>`;
}

/** The page of one notebook. */
export function chapterPage(chapter: Chapter, book: Book): string {
  const { name } = chapter;
  const { chapters } = book;
  const index = chapters.indexOf(chapter);
  const [previous, next] = [chapters[index - 1], chapters[index + 1]];
  const body = `${stopped(chapter)}${chapter.html}
<nav class="turn" aria-label="Other pages">
<span>${previous ? `Previous: ${linkTo(previous, name, ' rel="prev"')}` : ''}</span>
<span>${next ? `Next: ${linkTo(next, name, ' rel="next"')}` : ''}</span>
</nav>
<p><a href="${addressOf(`${name}.ipynb`, name)}" download>This page as a notebook</a></p>`;
  return page(body, book, chapter);
}

function entryHtml(chapter: Chapter): string {
  const { scorecards, openingHtml } = chapter;
  const outcome = scorecards.length > 0 ? ` <span class="tally">${tally(scorecards)}</span>` : '';
  return `<li>${linkTo(chapter)}${outcome}<p>${openingHtml}</p>${stopped(chapter)}</li>`;
}

/** The first page: what each notebook asks, and every scorecard. */
export function firstPage(book: Book): string {
  const { chapters } = book;
  const scored = chapters.filter(({ scorecards }) => scorecards.length > 0);
  const entries = chapters.map(entryHtml);
  const scorecards = scored.flatMap((chapter) => [
    `<h3>${linkTo(chapter)}</h3>`,
    ...chapter.scorecards.map(scorecardHtml),
  ]);
  const lead =
    scored.length > 0 ? ' The <a href="#scorecards">scorecards</a> say which claims held.' : '';
  return page(
    [
      `<h1>${BOOK_TITLE}</h1>`,
      `<p>Each page is a notebook, with the results that its code gave when this book was written.${lead}</p>`,
      scored.some(({ scorecards }) => scorecards.some((card) => card.simulated)) ? SIMULATED : '',
      `<h2>Notebooks</h2><ul class="chapters">${entries.join('\n')}</ul>`,
      scored.length > 0 ? '<h2 id="scorecards">Scorecards</h2>' : '',
      ...scorecards,
    ].join('\n'),
    book,
  );
}
