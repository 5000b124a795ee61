import { sha256 } from '../../core/digest.js';
import { messageOf } from '../../core/errors.js';
import { host } from '../../core/host.js';
import { pack, unpack } from '../../core/pack.js';
import type { Store } from '../../core/store.js';
import { VERSION } from '../../core/version.js';

/** Part of every cache key, so that a change of layout leaves old entries unread. */
const CACHE_FORMAT_VERSION = 1;

/** A result from the store, or else computed and stored there. `identity` is all that it depends on. */
export async function remembered<Result>(
  store: Store,
  identity: object,
  compute: () => Promise<Result>,
): Promise<Result> {
  const key = await sha256(pack([CACHE_FORMAT_VERSION, VERSION, identity]));
  const kept = await store.get(key);
  if (kept) return unpack(kept) as Result;
  const result = await compute();
  await store.set(key, pack(result)).catch((error: unknown) => {
    host.onWarning(`The result is sound, but could not be cached: ${messageOf(error)}`);
  });
  return result;
}
