import { useState } from 'react';
import { isSmall } from '@/components/query/freshness';
import type { TableQuery } from '@/components/query/use-table-query';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import type { Attribute } from '@/lib/catalog/types';
import { isCalendar, isSortable } from '@/lib/query/ordering-rules';
import { printGroupings } from '@/lib/query/parameters';
import { Distribution } from './distribution';

const mostUnasked = 12;

/** Dates are grouped by month at first, since few rows share one. */
export function groupingBy(attribute: Attribute): string {
  return printGroupings([{ attribute: attribute.name, period: isCalendar(attribute) ? 'month' : undefined }]);
}

function AttributeCard({
  query,
  attribute,
  unasked,
}: {
  query: TableQuery;
  attribute: Attribute;
  unasked: boolean;
}) {
  const [asked, setAsked] = useState(false);
  return (
    <Card
      title={attribute.name}
      actions={
        <Button
          size="sm"
          variant="ghost"
          className="-mr-1.5"
          aria-label={`Group by ${attribute.name}`}
          onClick={() => query.change({ by: groupingBy(attribute) })}
        >
          Group by
        </Button>
      }
    >
      {unasked || asked ? (
        <Distribution query={query} attribute={attribute} onRestrict={query.restrictBy} />
      ) : (
        <Button size="sm" onClick={() => setAsked(true)}>
          Show its distribution
        </Button>
      )}
    </Card>
  );
}

/** Every attribute's distribution. Each reads all matching rows, so on a large table they wait to be asked for. */
export function Overview({ query }: { query: TableQuery }) {
  return (
    <div className="grid grid-cols-[repeat(auto-fill,minmax(17rem,1fr))] gap-3">
      {query.extended.attributes.filter(isSortable).map((attribute, index) => (
        <AttributeCard
          key={attribute.name}
          query={query}
          attribute={attribute}
          unasked={isSmall(query.table) && index < mostUnasked}
        />
      ))}
    </div>
  );
}
