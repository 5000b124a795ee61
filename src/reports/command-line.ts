const PLAIN = /^[\w./:=+-]+$/;
/** What double quotes keep as it is in sh, cmd and PowerShell alike. */
const PLAIN_IN_QUOTES = /^[\p{Letter}\p{Number}\p{Mark} _./:=+,()'-]+$/u;

function quoted(word: string, platform: string): string {
  if (PLAIN.test(word)) return word;
  const onWindows = platform === 'win32';
  const testable = onWindows ? word.replace(/\\(?!$)/g, '/') : word;
  if (PLAIN_IN_QUOTES.test(testable)) return `"${word}"`;
  // PowerShell takes curly quotes for straight ones.
  return `'${onWindows ? word.replace(/['‘’‚‛]/g, '$&$&') : word.replaceAll("'", "'\\''")}'`;
}

/** A command as one line, in which every word stays text: for PowerShell on Windows, else for sh. */
export function commandLine(words: readonly string[], platform: string): string {
  return words.map((word) => quoted(word, platform)).join(' ');
}
