import type { Size } from '@/lib/diagram/layout/types';
import { textWidth } from '@/lib/diagram/measure';
import type { NodeStatus } from '../node-status';
import { blend, paint } from './paint';

// Notes hang on a node's corners and take no room in the layout, so nothing moves when they change.

const fontSize = 10.5;
const height = 16;

export function CountNote({ text, node }: { text: string; node: Size }) {
  const width = textWidth(text, fontSize) + 11;
  const none = /^0\b/.test(text);
  return (
    <g
      className="diagram-note"
      transform={`translate(${Math.max(node.width + 7 - width, node.width / 2 + 8)} -10)`}
    >
      <rect
        width={width}
        height={height}
        rx={8}
        fill={paint(none ? 'subtle' : 'accent')}
        stroke={paint('surface')}
      />
      <text
        x={width / 2}
        y={11.7}
        textAnchor="middle"
        fontSize={fontSize}
        fontWeight={600}
        fill={paint(none ? 'muted' : 'on-accent')}
      >
        {text}
      </text>
    </g>
  );
}

export function StatusNote({
  status: { share, assumed, running, errors },
  node,
}: {
  status: NodeStatus;
  node: Size;
}) {
  const percent = share === null ? '?' : `${assumed ? '~' : ''}${Math.floor(share * 100)}%`;
  const finished = share === 1 && !assumed;
  const parts = [
    { text: finished ? '' : percent, colour: 'muted' },
    { text: running > 0 ? `${running} running` : '', colour: 'accent' },
    { text: errors > 0 ? `${errors} failed` : '', colour: 'danger' },
  ].filter(({ text }) => text !== '');
  const width = parts.reduce(
    (sum, { text }) => sum + textWidth(text, fontSize) + 5,
    parts.length > 0 ? 18 : height,
  );
  const left = Math.max(node.width + 8 - width, (node.width - width) / 2);
  return (
    <g className="diagram-note" transform={`translate(${left} ${node.height - 6})`}>
      <rect
        width={width}
        height={height}
        rx={8}
        fill={paint('surface')}
        stroke={errors > 0 ? blend('danger', 60) : paint('line-strong')}
      />
      <g fill="none" stroke={paint('success')} strokeWidth={2.2}>
        {finished ? (
          <path d="m4.5 8.2 2.4 2.4 4.6-5" strokeWidth={1.8} strokeLinecap="round" strokeLinejoin="round" />
        ) : (
          <>
            <circle cx={8.5} cy={8} r={3.8} stroke={paint('line-strong')} />
            <circle
              cx={8.5}
              cy={8}
              r={3.8}
              pathLength={1}
              strokeDasharray={`${share ?? 0} 1`}
              transform="rotate(-90 8.5 8)"
            />
          </>
        )}
      </g>
      <text x={12} y={11.7} fontSize={fontSize} fontWeight={600}>
        {parts.map(({ text, colour }) => (
          <tspan key={colour} dx={4} fill={paint(colour)}>
            {text}
          </tspan>
        ))}
      </text>
    </g>
  );
}
