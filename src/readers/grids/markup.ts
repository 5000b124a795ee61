// Just enough of XML and HTML to find sheets and measure them before a library parses them.

const ENTITIES: Readonly<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
};

/** XML's text with its references replaced. */
export function unescaped(text: string): string {
  return text.replace(/&(#x[\da-f]{1,5}|#\d{1,6}|[a-z]{2,4});/gi, (whole, name: string) =>
    name[0] === '#' ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : (ENTITIES[name] ?? whole),
  );
}

/** Matches the opening tags with one of these names, under any prefix. The name is the first group. */
export function openingTags(names: string): RegExp {
  return new RegExp(`<(?:\\w+:)?(${names})(?=[\\s/>])(?:[^<>"']|"[^<"]*"|'[^<']*')*>`, 'g');
}

const patterns = new Map<string, RegExp>();

/** The value of a tag's attribute, under any prefix. */
export function attribute(tag: string, name: string): string | undefined {
  if (!patterns.has(name))
    patterns.set(name, new RegExp(`\\s(?:\\w+:)?${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`));
  const match = patterns.get(name)!.exec(tag);
  return match ? unescaped(match[1] ?? match[2]) : undefined;
}

/** Each element with one of these names: its opening tag, and all that follows up to the next one. */
export function* sections(xml: string, names: string): Generator<{ tag: string; body: string }> {
  let open: RegExpExecArray | undefined;
  const upTo = (start: RegExpExecArray, end?: number): { tag: string; body: string } => ({
    tag: start[0],
    body: xml.slice(start.index + start[0].length, end),
  });
  for (const match of xml.matchAll(openingTags(names))) {
    if (open) yield upTo(open, match.index);
    open = match;
  }
  if (open) yield upTo(open);
}
