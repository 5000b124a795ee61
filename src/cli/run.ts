import type { Command } from 'commander';

/** Adds the `run` command. */
export function register(program: Command): void {
  program.command('run');
}
