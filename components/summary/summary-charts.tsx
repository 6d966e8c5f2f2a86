import { useRouter } from 'next/navigation';
import { cn } from '@/components/ui/cn';
import { Chart } from './chart';
import { chartPlans, type ChartKind } from './chart-plan';
import type { Summary } from './use-summary';

interface SummaryChartsProps {
  summary: Summary;
  kind: ChartKind;
  height: number;
  hrefOf: (group: number) => string;
}

export function SummaryCharts({ summary: { by, measures, rows }, kind, height, hrefOf }: SummaryChartsProps) {
  const router = useRouter();
  const plans = chartPlans(kind, by, measures);
  if (plans.length === 0)
    return <p className="text-muted">A chart needs a group, and a measure that is a number or a date.</p>;
  return (
    <div className="@container">
      <div className={cn('grid gap-x-6 gap-y-4', plans.length > 1 && '@4xl:grid-cols-2')}>
        {plans.map((plan) => (
          <Chart
            key={plan.y.name}
            {...plan}
            {...{ kind, rows, height }}
            described={[...by, ...measures]}
            onPick={(group) => router.push(hrefOf(group))}
          />
        ))}
      </div>
    </div>
  );
}
