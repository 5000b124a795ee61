import { escapeHtml } from '../../core/html.js';

/** One cell. A number sorts by its `value`, and any other cell by its text. */
export interface SortableCell {
  text: string;
  value?: number;
  /** Makes the text a link. */
  link?: string;
  id?: string;
}

/** The styles of {@link sortableTable}. */
export const SORTABLE_CSS = `
.sortable { overflow-x: auto; }
.sortable table { width: 100%; }
.sortable caption { padding-bottom: 0.3rem; font-weight: bold; text-align: left; }
.sortable th, .sortable td { text-align: right; }
.sortable td { white-space: nowrap; }
.sortable tr > :first-child { text-align: left; }
.sortable tbody th { border-bottom-color: #e4e4e4; font-weight: normal; }
.sortable tbody tr:hover, .sortable tr:has(:target) { background: #eef5fa; }
.sortable button { width: 100%; padding: 0; border: 0; background: none; color: inherit; font: inherit; text-align: inherit; cursor: pointer; }
.sortable button::after { content: '\\a0↕' / ''; color: #767676; }
.sortable [aria-sort=ascending] button::after { content: '\\a0↑' / ''; color: inherit; }
.sortable [aria-sort=descending] button::after { content: '\\a0↓' / ''; color: inherit; }
`;

function cellHtml({ text, value, link, id }: SortableCell, column: number): string {
  const attributes = (given: object): string =>
    Object.entries(given)
      .map(([key, each]) => (each === undefined ? '' : ` ${key}="${escapeHtml(String(each))}"`))
      .join('');
  const content = link
    ? `<a${attributes({ href: link, id })}>${escapeHtml(text)}</a>`
    : escapeHtml(text);
  if (column === 0) return `<th scope="row">${content}</th>`;
  return `<td${attributes({ 'data-value': value })}>${content}</td>`;
}

/** A table whose first column is text and whose others are numbers. It needs no script to be read. */
export function sortableTable(
  caption: string,
  headings: readonly string[],
  rows: readonly (readonly SortableCell[])[],
): string {
  const name = escapeHtml(caption);
  return [
    `<div class="sortable" role="region" aria-label="${name}" tabindex="0"><table><caption>${name}</caption>`,
    `<thead><tr>${headings.map((text) => `<th scope="col">${escapeHtml(text)}</th>`).join('')}</tr></thead><tbody>`,
    ...rows.map((row) => `<tr>${row.map(cellHtml).join('')}</tr>`),
    '</tbody></table></div>',
  ].join('\n');
}

/** Runs in the reader's browser, so it uses nothing imported. It makes each heading a button. */
function makeSortable(table: HTMLTableElement): void {
  const headings = Array.from(table.rows[0].cells);
  const [body] = Array.from(table.tBodies);
  headings.forEach((heading, column) => {
    const button = document.createElement('button');
    button.append(heading.textContent!);
    heading.replaceChildren(button);
    button.addEventListener('click', () => {
      const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
      for (const each of headings) each.removeAttribute('aria-sort');
      heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
      const order = (a: HTMLElement, b: HTMLElement): number => {
        if (column === 0)
          return sign * a.textContent!.localeCompare(b.textContent!, 'en', { numeric: true });
        const [first, second] = [Number(a.dataset.value), Number(b.dataset.value)];
        // Cells with no value come last either way.
        return +Number.isNaN(first) - +Number.isNaN(second) || sign * (first - second) || 0;
      };
      body.append(...Array.from(body.rows).sort((a, b) => order(a.cells[column], b.cells[column])));
    });
  });
}

/** The script that lets a reader sort every {@link sortableTable} of a page. */
export const SORTABLE_SCRIPT = `document.querySelectorAll('.sortable table').forEach(${makeSortable});`;
