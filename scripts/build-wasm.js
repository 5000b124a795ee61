// Compiles the mixture's AssemblyScript into a JavaScript module that holds the WebAssembly as text,
// so that the library loads it without a file system.
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from './run-node.js';
import { unlessFresh } from './unless-fresh.js';

const SOURCES = 'src/models/mixture/kernel';
const OUTPUT = 'dist/models/mixture/density/kernel.generated.js';

/** Functions of up to this many instructions are inlined: `exp` and `log` must not be calls. */
const INLINE_SIZE = 200;

class Inlining {
  afterCompile(module) {
    this.binaryen.setAlwaysInlineMaxSize(INLINE_SIZE);
    module.runPasses(['inlining-optimizing']);
  }
}

async function compile() {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort=', '--noAssert'];
  // This warns of vectors that cross into JavaScript, which none does.
  flags.push('--disableWarning', '112');
  let binary;
  const { error, stderr } = await asc.main(
    ['likelihood.ts', '--baseDir', join(root, SOURCES), '--outFile', 'mixture.wasm', ...flags],
    { transforms: [Inlining], writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`${SOURCES} does not compile: ${error.message}\n${stderr.toString()}`);
  return Buffer.from(binary);
}

const files = { inputs: [SOURCES, 'scripts/build-wasm.js'], outputs: [OUTPUT] };
await unlessFresh('wasm', files, async () => {
  const { default: writeFileAtomic } = await import('write-file-atomic');
  const text = (await compile()).toString('base64');
  const header = `// Generated from ${SOURCES} by scripts/build-wasm.js: do not edit.`;
  mkdirSync(dirname(join(root, OUTPUT)), { recursive: true });
  await writeFileAtomic(join(root, OUTPUT), `${header}\nexport const KERNEL_BASE64 = '${text}';\n`);
});
