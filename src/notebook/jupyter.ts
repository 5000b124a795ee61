import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { findProgram } from './programs.js';

/** Package managers, in the order in which they are suggested. */
const INSTALLERS = {
  conda: 'conda install -c conda-forge jupyterlab',
  pipx: 'pipx install jupyterlab',
  brew: 'brew install jupyterlab',
  'apt-get': 'sudo apt-get install jupyter-notebook',
};

function installCommand(): string {
  const found = Object.entries(INSTALLERS).find(([program]) => findProgram(program));
  return (
    found?.[1] ?? `${process.platform === 'win32' ? 'py' : 'python3'} -m pip install jupyterlab`
  );
}

/** Runs JupyterLab in the current folder, or else the classic Notebook, and gives its exit code. */
export async function openJupyter(args: readonly string[]): Promise<number> {
  const program = findProgram('jupyter-lab') ?? findProgram('jupyter-notebook');
  if (!program) throw new Error(`Jupyter is not installed. Install it with: ${installCommand()}`);
  const jupyter = spawn(program, args, { stdio: 'inherit' });
  // A terminal sends Ctrl-C to Jupyter too, which asks before it stops.
  process.on('SIGINT', () => process.stdin.isTTY || jupyter.kill('SIGTERM'));
  process.on('SIGTERM', () => jupyter.kill('SIGTERM'));
  const [code] = await once(jupyter, 'exit');
  return code ?? 1;
}
