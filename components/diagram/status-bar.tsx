import { Spinner } from '@/components/ui/spinner';
import { messageOf } from '@/lib/errors';
import { formatCount, plural } from '@/lib/format';
import { Legend } from './legend';
import type { Diagram } from './use-diagram';

interface StatusBarProps {
  diagram: Diagram;
  pending: boolean;
  /** What could not be laid over the diagram, and why. */
  failures: { what: string; error: unknown }[];
}

export function StatusBar({
  diagram: { catalog, scene, shown, url, redraw },
  pending,
  failures,
}: StatusBarProps) {
  const all = Object.keys(catalog.tables).length;
  const schemas = new Set(scene.nodes.map((node) => node.schema)).size;
  return (
    <div className="flex shrink-0 items-center justify-between gap-2 border-t py-0.5 pr-1.5 pl-3">
      <p
        role="status"
        className="flex max-w-[70%] shrink-0 flex-wrap items-center gap-x-3 text-xs text-muted"
      >
        <span>
          {shown.size < all && `${formatCount(shown.size)} of `}
          {plural(all, 'table')} in {plural(schemas, 'schema')}
        </span>
        {scene.impliedLinks > 0 && url.links === 'needed' && (
          <button
            type="button"
            className="h-6 underline underline-offset-2 hover:text-ink"
            title="Links between schemas that a longer path already connects"
            onClick={() => redraw({ links: 'all' })}
          >
            Show {plural(scene.impliedLinks, 'implied link')}
          </button>
        )}
        {failures.map(({ what, error }) => (
          <span key={what} className="text-danger">
            No {what}: {messageOf(error)}
          </span>
        ))}
        {pending && <Spinner label="Laying out" />}
      </p>
      <Legend scene={scene} />
    </div>
  );
}
