import katexPlugin from '@vscode/markdown-it-katex';
import highlighter from 'highlight.js/lib/core';
import bash from 'highlight.js/lib/languages/bash';
import r from 'highlight.js/lib/languages/r';
import typescript from 'highlight.js/lib/languages/typescript';
import MarkdownIt from 'markdown-it';
import { escapeHtml } from '../../core/html.js';

for (const [name, language] of Object.entries({ bash, r, typescript })) {
  highlighter.registerLanguage(name, language);
}

/** Code as HTML, in colour if the language is one that we know. */
export function highlight(code: string, language: string): string {
  return highlighter.getLanguage(language)
    ? highlighter.highlight(code, { language }).value
    : escapeHtml(code);
}

// HTML in a Markdown cell is kept, as in Jupyter: it is by the author of the code that was run.
const markdown = new MarkdownIt({ html: true, highlight });
// The plugin is CommonJS, and is typed against an older markdown-it.
(katexPlugin.default as (parser: unknown, options: object) => void)(markdown, {
  enableBareBlocks: true,
});
markdown.renderer.rules.table_open = () => '<div class="scroll"><table>';
markdown.renderer.rules.table_close = () => '</table></div>';

export interface Heading {
  level: number;
  id: string;
  /** The heading as plain text. */
  text: string;
  html: string;
}

/** Says where a link's or an image's address should lead, from the page. */
export type Relink = (address: string, kind: 'link' | 'image') => string;

/** The Markdown of one page, cell by cell. It gathers the headings and the first paragraph. */
export class Prose {
  readonly headings: Heading[] = [];
  /** The first paragraph, without its links. */
  opening = '';

  /** One cell as HTML. */
  render(source: string, relink: Relink): string {
    const tokens = markdown.parse(source, {});
    for (const [index, token] of tokens.entries()) {
      for (const child of token.children ?? []) {
        const attribute = { link_open: 'href', image: 'src' }[child.type];
        if (!attribute) continue;
        const kind = attribute === 'href' ? 'link' : 'image';
        child.attrSet(attribute, relink(String(child.attrGet(attribute)), kind));
      }
      const inside = (tokens[index + 1]?.children ?? []).filter(({ type }) => !/^link_/.test(type));
      const html = (): string => markdown.renderer.renderInline(inside, markdown.options, {});
      if (token.type === 'paragraph_open') this.opening ||= html();
      if (token.type === 'heading_open') {
        const text = inside.map(({ content }) => content).join('');
        const id = this.unusedId(text);
        token.attrSet('id', id);
        this.headings.push({ level: Number(token.tag[1]), id, text, html: html() });
      }
    }
    return markdown.renderer.render(tokens, markdown.options, {});
  }

  /** Jupyter's anchor for a heading, so that a link to a section works in both. */
  private unusedId(text: string): string {
    let id = text.replaceAll(' ', '-');
    while (this.headings.some((heading) => heading.id === id)) id += '-';
    return id;
  }
}
