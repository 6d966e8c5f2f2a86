export interface Totals {
  passed: number;
  failed: number;
  skipped: number;
}

interface VitestReport {
  testResults: { status: string; assertionResults: { status: string }[] }[];
}

interface PlaywrightReport {
  stats: { expected: number; unexpected: number; flaky: number; skipped: number };
}

export function vitestTotals({ testResults }: VitestReport): Totals {
  const totals = { passed: 0, failed: 0, skipped: 0 };
  for (const file of testResults) {
    const count = (status: string) => file.assertionResults.filter((test) => test.status === status).length;
    totals.passed += count('passed');
    // A file that cannot load or set up has failed, though none of its tests has.
    totals.failed += Math.max(count('failed'), Number(file.status === 'failed'));
    totals.skipped += file.assertionResults.length - count('passed') - count('failed');
  }
  return totals;
}

export function playwrightTotals({ stats }: PlaywrightReport): Totals {
  return { passed: stats.expected + stats.flaky, failed: stats.unexpected, skipped: stats.skipped };
}

export function totalsLine(all: Totals[]): string {
  const sum = (name: keyof Totals) => all.reduce((total, totals) => total + totals[name], 0);
  return `${sum('passed')} passed, ${sum('failed')} failed${sum('skipped') ? `, ${sum('skipped')} skipped` : ''}`;
}
