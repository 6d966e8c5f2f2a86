export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export type Rect = Point & Size;

export type Direction = 'down' | 'right';

/** Something to place. */
export interface Box extends Size {
  id: string;
  /** The radii of its corners, so that lines end on its outline. */
  corner?: Size;
  /** Boxes of one group share a frame; within it, so do boxes of one family. */
  group?: string;
  family?: string;
  /** Held on the first or the last rank. */
  rank?: 'source' | 'sink';
}

export interface Link {
  id: string;
  from: string;
  to: string;
  /** A heavier link is kept shorter and straighter. */
  weight: number;
  /** Where it must meet its boxes, measured from their left sides. */
  fromOffset?: number;
  toOffset?: number;
}

export interface Graph {
  boxes: Box[];
  links: Link[];
}

export interface LayoutRequest extends Graph {
  direction: Direction;
}

/** A chain of cubic curves: a start, then two control points and an end for each. */
export type Curve = Point[];

export interface Arrangement {
  boxes: Map<string, Rect>;
  groups: Map<string, Rect>;
  families: Map<string, Rect>;
  curves: Map<string, Curve>;
}

export type Layout = Arrangement & Size;

export type LayoutAnswer = { layout: Layout } | { error: string };
