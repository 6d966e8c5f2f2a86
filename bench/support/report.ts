import type { Row } from './bench';

const figure = (value: number) =>
  value.toLocaleString(
    'en-US',
    value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );

const amount = (value: number, unit: string) => `${figure(value)} ${unit}`.trimEnd();

function judge({ ours, peer = NaN, unit, target }: Row): [string, boolean] | null {
  if (!target) return null;
  if ('atMost' in target) return [`≤ ${amount(target.atMost, unit)}`, ours <= target.atMost];
  if ('atLeast' in target) return [`≥ ${amount(target.atLeast, unit)}`, ours >= target.atLeast];
  if ('ratioAtMost' in target)
    return [`≤ ${target.ratioAtMost}× the peer's`, ours <= target.ratioAtMost * peer];
  return [`≥ ${target.timesFaster}× faster`, peer >= target.timesFaster * ours];
}

export function markdownTable(rows: Row[]): string {
  const lines = rows.map((row) => {
    const { what, ours, peer, peerName, unit } = row;
    const verdict = judge(row);
    return [
      what,
      amount(ours, unit),
      peer === undefined ? '' : `${amount(peer, unit)} (${peerName})`,
      peer === undefined || ours === 0 ? '' : `${figure(peer / ours)}×`,
      verdict ? `${verdict[0]}: ${verdict[1] ? 'met' : '**missed**'}` : '',
    ];
  });
  const head = ['What', 'Pipedeck', 'Peer', 'Peer ÷ Pipedeck', 'Target'];
  return [head, head.map(() => '---'), ...lines]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}
