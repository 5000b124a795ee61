import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { test } from 'node:test';
import { executeNotebook } from '#lib/notebook/runner/execute.js';
import { lexisLab, root, scratchFolder } from './support/cli.js';
import { needsData } from './support/real-data.js';

const inDocs = readdirSync(join(root, 'docs'), { recursive: true }).map((file) =>
  join('docs', file),
);
const pages = ['README.md', 'CONTRIBUTING.md', 'environment.md', ...inDocs]
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readFileSync(join(root, path), 'utf8') }));

const blocksIn = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(
    (match) => match[1],
  );

/** The arguments of each `lexis-lab` command in a page's shell examples. */
const commandsIn = (text) =>
  blocksIn(text, 'sh')
    .flatMap((block) => block.replaceAll('\\\n', ' ').split('\n'))
    .map((line) =>
      /^(?:npx |node bin\/)?lexis-lab(?:\.js)? ([^#]*)/.exec(line)?.[1].trim().split(/\s+/),
    )
    .filter(Boolean);

/** Downloads, Jupyter, the book and back-tests have tests of their own, and take too long here. */
const isQuick = ([command, part]) =>
  command === 'forecast' || (command === 'data' && part !== 'fetch' && part !== 'show');

const withData = needsData('asfrRR.txt', 'tidied_hfd.csv');

test('every link in the docs leads to a file, and to a heading if it names one', () => {
  for (const { path, text } of pages) {
    for (const [, file, anchor] of text.matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)) {
      const target = file ? join(root, dirname(path), file) : join(root, path);
      assert.ok(existsSync(target), `${path} links to ${file}`);
      if (!anchor) continue;
      const headings = [...readFileSync(target, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\p{L}\d -]/gu, '')
          .replaceAll(' ', '-'),
      );
      assert.ok(headings.includes(anchor), `${path} links to ${file}#${anchor}`);
    }
  }
});

test('the README links to every page of the docs and to every notebook', () => {
  const notebooks = readdirSync(join(root, 'notebooks'))
    .filter((file) => file.endsWith('.ipynb'))
    .map((file) => join('notebooks', file));
  const [readme, ...others] = pages;
  const unlinked = [...others.map(({ path }) => path), ...notebooks].filter(
    (path) => !readme.text.includes(`](${path.replaceAll(sep, '/')})`),
  );
  assert.deepEqual(unlinked, []);
});

test('every flag in the examples is one that its command has', async () => {
  const helps = new Map();
  for (const args of pages.flatMap(({ text }) => commandsIn(text))) {
    const command = args.slice(0, args[0] === 'data' ? 2 : 1).join(' ');
    if (!helps.has(command))
      helps.set(command, (await lexisLab([...command.split(' '), '--help'])).stdout);
    for (const flag of args.filter((arg) => /^--\w/.test(arg))) {
      assert.ok(helps.get(command).includes(`${flag.split('=')[0]} `), `${command} has no ${flag}`);
    }
  }
  assert.ok(helps.size > 3);
});

/** The guides' examples share one kernel, which takes longer to start than they take to run. */
const isGuide = ({ path }) => dirname(path) === join('docs', 'guide');
const guides = {
  path: 'docs/guide',
  text: pages
    .filter(isGuide)
    .map(({ text }) => text)
    .join('\n'),
};

for (const { path, text } of [...pages.filter((page) => !isGuide(page)), guides]) {
  const cells = blocksIn(text, 'ts').map((source) => ({ cell_type: 'code', source, metadata: {} }));
  if (cells.length > 0) {
    test(`${path}: the code compiles and runs in the kernel`, withData, async (t) => {
      const notebook = { cells, metadata: {}, nbformat: 4, nbformat_minor: 4 };
      const { error } = await executeNotebook(notebook, join(scratchFolder(t), 'examples.ipynb'));
      assert.equal(error, undefined);
    });
  }

  const commands = commandsIn(text).filter(isQuick);
  if (commands.length > 0) {
    test(`${path}: the commands run`, withData, async (t) => {
      const cwd = scratchFolder(t);
      if (commands.flat().includes('my-rates.csv')) {
        writeFileSync(join(cwd, 'my-rates.csv'), (await lexisLab(['data', 'show', 'ITA'])).stdout);
      }
      for (const args of commands) {
        const { code, stderr } = await lexisLab(args, { cwd });
        assert.equal(code, 0, `${args.join(' ')}: ${stderr}`);
      }
    });
  }
}
