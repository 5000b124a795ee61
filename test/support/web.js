import { createServer } from 'node:http';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { root } from './cli.js';

/** Bundles some modules for a browser, with no shims. Gives the text of each file by its name. */
export async function bundle(entryPoints) {
  const { outputFiles, warnings } = await build({
    entryPoints,
    absWorkingDir: root,
    outdir: 'out/bundle',
    write: false,
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    logLevel: 'silent',
  });
  if (warnings.length > 0) throw new Error(warnings.map(({ text }) => text).join('\n'));
  return new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
}

/** Serves files from memory on loopback, with no header but their type. Gives the address. */
export async function serve(t, files) {
  const server = createServer((request, response) => {
    const name = request.url.slice(1) || 'index.html';
    const type = name.endsWith('.js') ? 'text/javascript' : 'text/html';
    response.writeHead(files.has(name) ? 200 : 404, { 'content-type': type }).end(files.get(name));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}/`;
}
