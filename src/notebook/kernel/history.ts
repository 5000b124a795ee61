/** A kernel has no earlier sessions, so all its cells belong to this one. */
const SESSION = 1;

/** The parts of a `history_request`. */
export interface HistoryQuery {
  hist_access_type?: 'range' | 'tail' | 'search';
  output?: boolean;
  session?: number;
  start?: number;
  stop?: number | null;
  n?: number | null;
  pattern?: string;
  unique?: boolean;
}

/** A cell that ran, with the text of its last value. */
export interface HistoryEntry {
  line: number;
  code: string;
  result?: string;
}

/** In a pattern, `*` stands for any text and `?` for any one character. */
function matcherOf(pattern: string): RegExp {
  const escaped = pattern.replace(/[$()+.[\\\]^{|}]/g, '\\$&');
  return new RegExp(`^${escaped.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'su');
}

function select(entries: readonly HistoryEntry[], query: HistoryQuery): HistoryEntry[] {
  const { hist_access_type: access, session, start, stop, n, pattern, unique } = query;
  if (access === 'range') {
    if (session && session !== SESSION) return [];
    return entries.filter(({ line }) => line >= (start ?? 0) && line < (stop || Infinity));
  }
  const matcher = matcherOf((access === 'search' && pattern) || '*');
  const found = entries
    .filter(({ code }) => matcher.test(code))
    .filter(
      (entry, _, all) => !unique || all.findLast(({ code }) => code === entry.code) === entry,
    );
  return found.slice(Math.max(0, found.length - (n ?? Infinity)));
}

/** The rows of a `history_reply`. */
export function historyRows(entries: readonly HistoryEntry[], query: HistoryQuery): unknown[] {
  return select(entries, query).map(({ line, code, result = null }) => [
    SESSION,
    line,
    query.output ? [code, result] : code,
  ]);
}
