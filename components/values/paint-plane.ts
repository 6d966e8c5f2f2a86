import type { Plane } from '@/lib/values/blob/views';

type Colour = [red: number, green: number, blue: number];

/** Colours at even steps from the bottom of a scale to its top. Both grow steadily lighter. */
export const colourScales = {
  colour: [
    [38, 18, 82],
    [52, 84, 152],
    [28, 144, 146],
    [104, 198, 96],
    [250, 232, 70],
  ],
  grey: [
    [0, 0, 0],
    [255, 255, 255],
  ],
} satisfies Record<string, Colour[]>;

export type ColourScale = keyof typeof colourScales;

function paletteOf(stops: Colour[]): number[][] {
  const shades = Array.from({ length: 255 }, (_, level) => {
    const position = (level / 254) * (stops.length - 1);
    const below = Math.min(stops.length - 2, Math.floor(position));
    const mixed = stops[below]!.map(
      (low, part) => low + (stops[below + 1]![part]! - low) * (position - below),
    );
    return [...mixed, 255];
  });
  // What is not a number stays transparent.
  return [...shades, [0, 0, 0, 0]];
}

export function paintPlane(canvas: HTMLCanvasElement, plane: Plane, scale: ColourScale): void {
  const { width, height, channels } = plane;
  const levels = atob(plane.levels);
  const palette = paletteOf(colourScales[scale]);
  const image = new ImageData(width, height);
  for (let cell = 0; cell < width * height; cell++) {
    const shade = channels === 1 ? palette[levels.charCodeAt(cell)] : undefined;
    for (let part = 0; part < 4; part++) {
      image.data[cell * 4 + part] =
        shade?.[part] ?? (part < channels ? levels.charCodeAt(cell * channels + part) : 255);
    }
  }
  Object.assign(canvas, { width, height });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
}
