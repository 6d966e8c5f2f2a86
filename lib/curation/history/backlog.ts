export type Backlog = ReturnType<typeof createBacklog>;

/** Holds back about a chunk's worth of writes to the record, to make them while the server is busy. They keep their order. */
export function createBacklog() {
  const writes: (() => Promise<unknown>)[] = [];
  let chunksHeld = 0;

  async function flush(): Promise<void> {
    chunksHeld = 0;
    for (const write of writes.splice(0)) await write();
  }

  return {
    /** `chunks` is how much `write` keeps in memory, as a share of a full chunk. */
    async add(chunks: number, write: () => Promise<unknown>): Promise<void> {
      writes.push(write);
      chunksHeld += chunks;
      if (chunksHeld >= 1) await flush();
    },

    /** Makes the writes while `work` goes on. Neither is still running when this fails, so both can be taken back. */
    async flushDuring<T>(work: Promise<T>): Promise<T> {
      const flushed = flush();
      await Promise.allSettled([work, flushed]);
      const result = await work;
      await flushed;
      return result;
    },
  };
}
