import type { Command } from 'commander';

/** Adds the `backtest` command. */
export function register(program: Command): void {
  program.command('backtest');
}
