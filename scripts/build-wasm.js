// Compiles wasm/ (AssemblyScript) into a JavaScript module that holds the WebAssembly as text, so
// that the library loads it without a file system. It does nothing when that module is up to date.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const script = fileURLToPath(import.meta.url);
const root = dirname(dirname(script));
const sources = join(root, 'wasm');
const output = join(root, 'dist', 'models', 'mixture', 'kernel-bytes.js');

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
    ['mixture.ts', '--baseDir', sources, '--outFile', 'mixture.wasm', ...flags],
    { transforms: [Inlining], writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`wasm/ does not compile: ${error.message}\n${stderr.toString()}`);
  return Buffer.from(binary);
}

const digest = createHash('sha256').update(readFileSync(script));
for (const name of readdirSync(sources).sort()) digest.update(readFileSync(join(sources, name)));
const header = `// Built from wasm/ by scripts/build-wasm.js: ${digest.digest('hex')}\n`;

if (!existsSync(output) || !readFileSync(output, 'utf8').startsWith(header)) {
  const { default: writeFileAtomic } = await import('write-file-atomic');
  const text = (await compile()).toString('base64');
  mkdirSync(dirname(output), { recursive: true });
  await writeFileAtomic(output, `${header}export const KERNEL_BASE64 = '${text}';\n`);
}
