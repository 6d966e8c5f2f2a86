/** Next calls this once, as the server starts. */
export async function register(): Promise<void> {
  if (process.env.NEXT_RUNTIME === 'nodejs') {
    const { log } = await import('@/lib/log');
    const { keepForgettingExpired } = await import('@/lib/curation/history/expiry');
    const { startJobServices } = await import('@/lib/jobs/services');
    keepForgettingExpired((error) => log.warn({ err: error }, 'Expired history was not removed'));
    startJobServices();
  }
}
