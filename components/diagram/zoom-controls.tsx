import { Panel } from '@xyflow/react';
import { Minus, Plus, Scan } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { Tooltip } from '@/components/ui/tooltip';
import type { Camera } from './use-camera';

export const zoomStep = 1.4;

export function ZoomControls({ camera }: { camera: Camera }) {
  const controls = [
    { name: 'Zoom out', shortcut: '−', Icon: Minus, run: () => camera.zoomBy(1 / zoomStep) },
    { name: 'Zoom in', shortcut: '+', Icon: Plus, run: () => camera.zoomBy(zoomStep) },
    { name: 'Fit to the screen', shortcut: 'F', Icon: Scan, run: camera.fit },
  ];
  return (
    <Panel position="bottom-left" className="m-3 flex rounded-lg border bg-surface p-0.5 shadow-xs">
      {controls.map(({ name, shortcut, Icon, run }) => (
        <Tooltip key={name} content={`${name} (${shortcut})`}>
          <Button variant="ghost" size="icon" aria-label={name} onClick={run}>
            <Icon />
          </Button>
        </Tooltip>
      ))}
    </Panel>
  );
}
