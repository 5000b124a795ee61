/** Tries the pinned download once. */
export async function tryPinnedOnce(): Promise<void> {}
