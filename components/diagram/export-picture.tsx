import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import type { Drawing } from '@/lib/diagram/drawing';
import { AppError } from '@/lib/errors';
import { Picture, pictureMargin } from './shapes/picture';

/** Within what every browser allows for a canvas. */
const canvasLimits = { side: 16_000, area: 64_000_000 };

function canvasContext(width: number, height: number): OffscreenCanvasRenderingContext2D {
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw new AppError('unsupported', 'This browser cannot draw a picture of that size.');
  return context;
}

/** Other programs know neither the theme's variables nor newer colour spaces, so all colours become hex. */
function fixColours(svg: Element): void {
  const pixel = canvasContext(1, 1);
  const probe = document.body.appendChild(document.createElement('span'));
  const known = new Map<string, string>();
  const hexOf = (colour: string): string => {
    probe.style.color = colour;
    pixel.clearRect(0, 0, 1, 1);
    pixel.fillStyle = getComputedStyle(probe).color;
    pixel.fillRect(0, 0, 1, 1);
    const channels = [...pixel.getImageData(0, 0, 1, 1).data.slice(0, 3)];
    return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
  };
  for (const element of svg.querySelectorAll('*')) {
    element.removeAttribute('class');
    for (const name of ['fill', 'stroke']) {
      const colour = element.getAttribute(name);
      if (!colour?.includes('var(')) continue;
      const hex = known.get(colour) ?? hexOf(colour);
      known.set(colour, hex);
      element.setAttribute(name, hex);
    }
  }
  probe.remove();
}

/** A file that stands alone, in the colours of the current theme. */
export function toSvg(drawing: Drawing): Blob {
  const holder = document.createElement('div');
  const root = createRoot(holder);
  flushSync(() => root.render(<Picture drawing={drawing} />));
  const svg = holder.firstElementChild?.cloneNode(true) as Element;
  root.unmount();
  fixColours(svg);
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: 'image/svg+xml' });
}

/** At twice the size, or as large as a canvas may be. */
export async function toPng(drawing: Drawing): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(await toSvg(drawing).text())}`;
  await image.decode();
  const [width, height] = [drawing.width + 2 * pictureMargin, drawing.height + 2 * pictureMargin];
  const scale = Math.min(
    2,
    canvasLimits.side / Math.max(width, height),
    Math.sqrt(canvasLimits.area / (width * height)),
  );
  const context = canvasContext(Math.round(width * scale), Math.round(height * scale));
  context.drawImage(image, 0, 0, context.canvas.width, context.canvas.height);
  return context.canvas.convertToBlob({ type: 'image/png' });
}
