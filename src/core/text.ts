/** Text from a file as one line, without the control characters that a terminal would obey. */
export function oneLine(text: string): string {
  return text
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim()
    .normalize();
}

/** Text from a file, quoted and kept short. */
export function quoted(text: string): string {
  const line = oneLine(text.slice(0, 200));
  return `"${line.length > 60 ? `${line.slice(0, 59)}…` : line}"`;
}

/** The first few of some items, and how many more there are: "a, b and 3 more". */
export function listed(items: Iterable<string | number>, most = 6): string {
  const all = [...items];
  const shown = all.slice(0, most).map((item) => oneLine(String(item).slice(0, 64)));
  return `${shown.join(', ')}${all.length > most ? ` and ${all.length - most} more` : ''}`;
}
