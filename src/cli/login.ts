import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { InputError } from '../core/errors.js';
import type { Login } from '../node/downloads/hfd.js';

async function ask(question: string, isSecret: boolean): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const prompt = createInterface({
    input: process.stdin,
    output: isSecret ? nowhere : process.stderr,
    terminal: true,
    historySize: 0,
  });
  const closed = new Promise<string>((resolve) => prompt.once('close', () => resolve('')));
  if (isSecret) process.stderr.write(question);
  const answer = await Promise.race([prompt.question(question).catch(() => ''), closed]);
  prompt.close();
  if (isSecret) process.stderr.write('\n');
  return answer;
}

/** The user's HFD account, from the environment, or else from a prompt that hides the password. */
export async function hfdLogin(): Promise<Login> {
  let { HFD_EMAIL: email, HFD_PASSWORD: password } = process.env;
  if (process.stdin.isTTY) {
    email ||= (await ask('HFD email: ', false)).trim();
    if (email) password ||= await ask('HFD password: ', true);
  }
  if (email && password) return { email, password };
  throw new InputError(
    'The HFD needs your free account: set HFD_EMAIL and HFD_PASSWORD, or answer the prompt in a terminal.',
  );
}
