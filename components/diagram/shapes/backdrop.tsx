import type { Drawing } from '@/lib/diagram/drawing';
import { blend, paint } from './paint';

/** What lies behind the lines: the frames of schemas, and the patches that hold a master and its parts. */
export function Backdrop({ drawing }: { drawing: Drawing }) {
  return (
    <>
      {drawing.frames.map(({ id, rect }) => (
        <rect
          key={id}
          className="diagram-frame"
          {...rect}
          rx={14}
          fill={paint('surface')}
          stroke={blend('line-strong', 65)}
        />
      ))}
      {drawing.families.map(({ id, ...rect }) => (
        <rect key={id} {...rect} rx={12} fill={blend('muted', 8, 'surface')} />
      ))}
    </>
  );
}
