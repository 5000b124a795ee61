/** The book's own stylesheet. KaTeX, the highlighter and the charts bring theirs. */
export const BOOK_CSS = `
:root { --ink: #1d232a; --faint: #59636e; --line: #d8dde3; --wash: #f6f8fa; --link: #005f96; }
* { box-sizing: border-box; }
html { color-scheme: light; text-size-adjust: 100%; -webkit-text-size-adjust: 100%; }
body { margin: 0; color: var(--ink); background: #fff; font: 1rem/1.6 system-ui, sans-serif; }
main { min-width: 0; max-width: 58rem; padding: 0.5rem 1rem 2rem; overflow-wrap: break-word; }
main > p, main > ul, main > ol, main > blockquote { max-width: 46rem; }
h1, h2, h3 { line-height: 1.25; }
h1 { font-size: clamp(1.5rem, 5vw, 2.1rem); }
h2 { margin-top: 2.2em; padding-bottom: 0.2em; border-bottom: 1px solid var(--line); }
a { color: var(--link); }
img { max-width: 100%; height: auto; }
blockquote { margin: 1em 0; padding-left: 1em; border-left: 4px solid var(--line); }
footer { margin-top: 2rem; color: var(--faint); font-size: 0.85rem; }

code, pre { font-family: ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
:not(pre) > code { padding: 0.1em 0.3em; border-radius: 4px; background: var(--wash); font-size: 0.88em; }
pre { margin: 1em 0; padding: 0.7em 0.9em; overflow-x: auto; font-size: 0.82rem; line-height: 1.45; }
pre:has(code) { border: 1px solid var(--line); border-radius: 6px; background: var(--wash); }
pre.stdout, pre.stderr { max-height: 32rem; margin: 0; border-left: 3px solid var(--line); }
pre.stderr, .stopped, .simulated { border-left: 4px solid #d55e00; background: #fdf0e6; }
.stopped, .simulated { margin: 1em 0; padding: 0.6em 0.9em; }
.stopped pre { padding: 0; white-space: pre-wrap; }
.output { margin: 1em 0; }
body:has(#hide-code:checked) :is(pre.code, .folded) { display: none; }
.folded summary { color: var(--faint); cursor: pointer; }

/* Positioned, so that the hidden MathML scrolls with its formula and does not widen the page. */
.scroll, .katex-block, .katex-display { position: relative; overflow: auto hidden; }
.katex-display { margin: 0; padding: 0.3em 0; }
.katex { font-size: 1.1em; }
.katex-error { color: #b3261e; }

table { border-collapse: collapse; font-size: 0.88rem; line-height: 1.35; font-variant-numeric: tabular-nums; }
th, td { padding: 0.35em 0.7em; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
th { border-bottom: 2px solid var(--faint); vertical-align: bottom; }
/* A table or formula that is too wide scrolls, and a shadow on that side says so. */
.lexis-table > div, .scroll, .katex-display {
  background: linear-gradient(to left, #fff 50%, #fff0) right / 3rem 100% no-repeat local,
    linear-gradient(to left, #0003, #0000) right / 0.8rem 100% no-repeat scroll;
}
.scorecard { width: 100%; }
.scorecard thead th:first-child { width: 38%; }
.scorecard tbody th { padding-top: 1.2em; text-align: left; }
.scorecard caption { padding: 0.4em 0; font-size: 1rem; font-weight: 700; text-align: left; }
.scorecard small { display: block; margin-top: 0.2em; color: var(--faint); }
.scorecard .verdict { white-space: nowrap; }
.scorecard .missed { background: #fdf0e6; }
.scorecard .missed .verdict { font-weight: 700; }
.tally { display: inline-block; padding: 0 0.5em; border-radius: 4px; background: var(--wash); font-size: 0.85rem; }
.lexis-table p { margin: 0.4em 0; line-height: 1.35; }
.lexis-table .note { color: var(--faint); }

.contents { display: flex; flex-wrap: wrap; align-items: baseline; justify-content: space-between; gap: 0 1rem; padding: 0.6rem 1rem; border-bottom: 1px solid var(--line); background: var(--wash); }
.contents .home { color: var(--ink); font-weight: 700; }
.contents a { display: block; padding: 0.3em 0; text-decoration: none; line-height: 1.3; }
.contents ul { margin: 0; padding: 0; list-style: none; }
.contents ul ul { margin: 0.1em 0 0.4em; padding-left: 0.8em; border-left: 2px solid var(--line); font-size: 0.92em; }
.contents [aria-current] { color: var(--ink); font-weight: 600; }
.contents summary { cursor: pointer; }
.contents details[open] { flex-basis: 100%; }
.wide { display: none; }
.chapters { padding: 0; list-style: none; }
.chapters a { font-weight: 600; }
.chapters p { margin: 0.1em 0 0.9em; color: var(--faint); font-size: 0.92rem; line-height: 1.45; }
.turn { display: flex; justify-content: space-between; gap: 2rem; margin-top: 3rem; padding-top: 1rem; border-top: 1px solid var(--line); }

@media screen and (max-width: 40rem) {
  pre { padding: 0.6em; font-size: 0.72rem; }
  pre.code, pre.stdout, pre.stderr { white-space: pre-wrap; }
  .katex-display > .katex { font-size: 0.95em; }
  table { font-size: 0.8rem; }
  th, td { padding: 0.3em 0.45em; }
  .lexis-table table, .scroll table { width: max-content; max-width: 40rem; }
  .lexis-table td, .scroll td { max-width: 13rem; }
  .scorecard thead { display: none; }
  .scorecard tr { display: flex; flex-wrap: wrap; gap: 0.1em 1em; padding: 0.5em 0.3em; border-bottom: 1px solid var(--line); }
  .scorecard td { padding: 0; border: 0; }
  .scorecard td:first-child { flex-basis: 100%; font-size: 0.9rem; }
  .scorecard [data-name]::before { content: attr(data-name) ' '; color: var(--faint); }
  .scorecard .verdict { margin-left: auto; }
}
@media screen and (min-width: 72rem) {
  body { display: grid; grid-template-columns: 17rem minmax(0, 1fr); }
  main { padding: 1rem 2.5rem 3rem; max-width: 62rem; }
  .contents { display: block; position: sticky; top: 0; height: 100vh; padding: 1.5rem 1.2rem; overflow-y: auto; border: 0; border-right: 1px solid var(--line); font-size: 0.88rem; }
  .contents .home { margin-bottom: 0.6em; font-size: 1.15rem; }
  .contents label { display: block; margin-bottom: 0.8em; color: var(--faint); }
  .wide { display: block; }
  .narrow { display: none; }
}
@media print {
  .contents, .turn { display: none; }
  pre { white-space: pre-wrap; }
}
`;
