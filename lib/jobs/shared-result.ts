/** However many pages are open, a question is put to the database this often at most. */
export const freshMs = 1900;

/** A question that takes long is asked less often: at most one part in this many of the time. */
export const restPerCost = 10;

/** One answer for all who ask while it is on its way or still fresh. */
export class SharedResult<T> {
  private answer?: Promise<T>;
  private freshUntil = 0;

  get(ask: () => Promise<T>): Promise<T> {
    const start = performance.now();
    if (this.answer && start < this.freshUntil) return this.answer;
    this.freshUntil = Infinity;
    const answer = ask().finally(() => {
      if (this.answer !== answer) return;
      this.freshUntil = start + Math.max(freshMs, (performance.now() - start) * restPerCost);
    });
    return (this.answer = answer);
  }

  forget(): void {
    this.answer = undefined;
  }
}

/** The promise's value, or undefined if it takes longer. It goes on either way. */
export async function within<T>(milliseconds: number, promise: Promise<T>): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>(
    (resolve) => (timer = setTimeout(() => resolve(undefined), milliseconds)),
  );
  try {
    return await Promise.race([promise, late]);
  } finally {
    clearTimeout(timer);
  }
}
