import { beginsWith, joinBytes } from './bytes.js';

const DIGEST_BYTES = 32;

async function digestOf(bytes: Uint8Array): Promise<Uint8Array> {
  // A page that is served over plain HTTP has no `crypto.subtle`.
  if (!globalThis.crypto?.subtle) return (await import('./sha256.js')).sha256(bytes);
  return new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
}

/** The SHA-256 digest of some bytes, in hexadecimal. */
export async function sha256(bytes: Uint8Array): Promise<string> {
  return Array.from(await digestOf(bytes), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Some bytes followed by their SHA-256 digest, so that damage shows. */
export async function seal(bytes: Uint8Array): Promise<Uint8Array> {
  return joinBytes([bytes, await digestOf(bytes)]);
}

/** The bytes that were sealed, or undefined if they have been changed or cut short. */
export async function unseal(sealed: Uint8Array): Promise<Uint8Array | undefined> {
  const bytes = sealed.subarray(0, -DIGEST_BYTES);
  return beginsWith(sealed.subarray(-DIGEST_BYTES), await digestOf(bytes)) ? bytes : undefined;
}
