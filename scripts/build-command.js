// Bundles the command line for `lexis-lab forecast`. As modules it is over a thousand small files,
// which Node takes longer to find and compile than a forecast takes to make.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { root } from './run-node.js';
import { unlessFresh } from './unless-fresh.js';

const OUTPUT = 'dist/command';
const folder = join(root, OUTPUT);

/** The address of a file of the checkout, as seen from the bundle. */
const addressOf = (path) => relative(folder, path).replaceAll(sep, '/');

const plugin = {
  name: 'lexis-lab',
  setup(build) {
    // A package that is loaded only when it is needed stays where it is.
    build.onResolve({ filter: /^[^.]/ }, ({ kind }) =>
      kind === 'dynamic-import' ? { external: true } : undefined,
    );
    // So does the code of the other commands.
    build.onResolve({ filter: /\/notebook\/|\/(data-actions|backtest-run)\.js$/ }, (found) => ({
      path: addressOf(join(found.resolveDir, found.path)),
      external: true,
    }));
    // A module still finds its worker, its data and its packages from its own place.
    build.onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!path.startsWith(join(root, 'dist'))) return undefined;
      const url = `new URL('${addressOf(path)}', import.meta.url).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url) };
    });
  },
};

/** The licence of each package that some of these files belong to. */
function licencesOf(paths) {
  const packages = paths.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set(packages)].flatMap((path) =>
    readdirSync(join(root, path))
      .filter((name) => /^(licen[cs]e|notice)/i.test(name))
      .map((name) => `${path}\n\n${readFileSync(join(root, path, name), 'utf8')}`),
  );
}

async function bundle() {
  const { build } = await import('esbuild');
  rmSync(folder, { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: ['dist/cli/main.js'],
    absWorkingDir: root,
    outdir: OUTPUT,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    // Names are kept, since `chartScript` writes functions that call one another into pages.
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'none',
    // Packages in CommonJS require Node's own modules, and one names its scratch files after itself.
    define: { __filename: 'import.meta.url' },
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    metafile: true,
    plugins: [plugin],
  });
  writeFileSync(
    join(folder, 'LICENSES.txt'),
    licencesOf(Object.keys(metafile.inputs)).join('\n\n'),
  );
}

const inputs = ['src', 'tsconfig.json', 'scripts/build-command.js'];
await unlessFresh('command', { inputs, outputs: [OUTPUT] }, bundle);
