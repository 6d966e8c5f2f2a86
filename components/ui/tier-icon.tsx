import type { Tier } from '@/lib/catalog/types';
import { Badge } from './badge';
import { cn } from './cn';

export const tierLabels: Record<Tier, string> = {
  manual: 'Manual',
  lookup: 'Lookup',
  imported: 'Imported',
  computed: 'Computed',
  part: 'Part',
  unknown: 'No tier',
};

export const tierMeanings: Record<Tier, string> = {
  manual: 'Entered by people',
  lookup: 'A list of choices or parameters',
  imported: 'Filled by populate() from files and instruments',
  computed: 'Filled by populate() from other tables',
  part: 'Details that belong to a row of its master',
  unknown: 'A table or view that DataJoint did not declare',
};

const colours: Record<Tier, string> = {
  manual: 'text-tier-manual bg-tier-manual-soft fill-tier-manual-soft',
  lookup: 'text-tier-lookup bg-tier-lookup-soft fill-tier-lookup-soft',
  imported: 'text-tier-imported bg-tier-imported-soft fill-tier-imported-soft',
  computed: 'text-tier-computed bg-tier-computed-soft fill-tier-computed-soft',
  part: 'text-tier-part bg-tier-part-soft fill-none',
  unknown: 'text-tier-unknown bg-tier-unknown-soft fill-tier-unknown-soft',
};

// The shapes of DataJoint's diagrams, so that colour is never the only signal.
const shapes = {
  manual: <rect x="1.5" y="3" width="11" height="8" rx="1" />,
  lookup: <path d="M2 4h10M2 7h10M2 10h10" />,
  imported: <ellipse cx="7" cy="7" rx="6" ry="3.75" />,
  computed: <circle cx="7" cy="7" r="4.75" />,
  part: <path d="M4 2v5.5a1.5 1.5 0 0 0 1.5 1.5H11" />,
  unknown: <path d="M7 1.75 12.25 7 7 12.25 1.75 7Z" />,
};

export function TierIcon({ tier, className }: { tier: Tier; className?: string }) {
  return (
    <svg
      viewBox="0 0 14 14"
      aria-hidden
      stroke="currentColor"
      strokeWidth="1.3"
      strokeLinecap="round"
      className={cn('size-3.5 shrink-0', colours[tier], 'bg-transparent', className)}
    >
      {shapes[tier]}
    </svg>
  );
}

export function TierBadge({ tier }: { tier: Tier }) {
  return (
    <Badge className={colours[tier]} title={tierMeanings[tier]}>
      <TierIcon tier={tier} />
      {tierLabels[tier]}
    </Badge>
  );
}
