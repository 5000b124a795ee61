// The part of a PC-Axis file before its numbers: KEYWORD[language]("variable")="a","b";
import { damaged } from '../files/archive.js';

/** What a PC-Axis file says of its table. */
export interface PxKeywords {
  /** The items of a keyword. `about` is a variable or value; no `language` means the file's first. */
  get(keyword: string, language?: string, about?: string): string[] | undefined;
  /** Where the numbers start in the text. */
  dataStart: number;
}

const keyOf = (keyword: string, language = '', about = ''): string =>
  [keyword.toUpperCase(), language.toLowerCase(), about.trim().toLowerCase()].join('\n');

export function looksLikePx(text: string): boolean {
  return (
    /^\s*[A-Z][A-Z-]+(?:\[[\w-]+\])?\s*=[^=]*;/.test(text.slice(0, 5000)) &&
    /(?:^|;)[ \t]*(?:STUB|HEADING|MATRIX|AXIS-VERSION)\s*=/m.test(text)
  );
}

/** Reads the keywords up to DATA. */
export function pxKeywords(name: string, text: string): PxKeywords {
  const entries = new Map<string, string[]>();
  const opening = /[\s;]*([\w.-]+)\s*(?:\[([\w-]+)\]\s*)?(?:\(((?:"[^"]*"|[\s,])*)\)\s*)?=/y;
  const token = /\s*(?:"([^"]*)"|([,;])|([^\s",;]+))/y;
  const fault = (at: number): Error => {
    const next = at + Math.max(0, text.slice(at).search(/[^\s;]/));
    const line = text.slice(0, next).split(/\r\n?|\n/).length;
    return damaged(name, `line ${line} has no whole PC-Axis keyword`);
  };
  for (let at = 0; ; at = token.lastIndex) {
    opening.lastIndex = at;
    const [, keyword, language, about] = opening.exec(text) ?? [];
    if (!keyword) throw fault(at);
    if (keyword.toUpperCase() === 'DATA') {
      return { get: (...key) => entries.get(keyOf(...key)), dataStart: opening.lastIndex };
    }
    const items = [''];
    token.lastIndex = opening.lastIndex;
    for (;;) {
      const [whole, string, mark, word] = token.exec(text) ?? [];
      if (!whole) throw fault(at);
      if (mark === ';') break;
      if (mark === ',') items.push('');
      // Strings with no comma between them are one, which was too long for a line.
      else items[items.length - 1] += string?.replace(/[\r\n]+/g, '') ?? word;
    }
    entries.set(keyOf(keyword, language, about?.replace(/"\s*"|"/g, '')), items);
  }
}
