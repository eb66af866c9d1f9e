// What the page and the 3D viewer, which is built apart, know of each other.

export interface Scene {
  readonly positions: Float64Array;
  readonly normals: Float64Array;
  readonly triangles: Uint32Array;
  /** Red, green and blue of each vertex. */
  readonly colours: Uint8Array;
  /** Point charges, drawn as small balls. */
  readonly charges?: { readonly positions: Float64Array; readonly charges: Float64Array };
  /** The charges are behind the surface. */
  readonly seeThrough?: boolean;
}

/** Each gets a vertex, or nothing for the background. */
interface ViewerEvents {
  onHover(vertex: number | undefined): void;
  onPick(vertex: number | undefined): void;
}

export interface Viewer {
  show(scene: Scene): Promise<void>;
  /** Outlines these vertices, in ascending order. */
  select(vertices: Int32Array): void;
  /** Turns the scene so that these vertices are in front. */
  face(vertices: Int32Array): void;
  /** By angles in radians, about the screen's vertical and horizontal. */
  turn(right: number, down: number): void;
  zoom(factor: number): void;
  recentre(): void;
  /** The view, on a transparent background. */
  image(width: number, height: number): Promise<ImageData>;
  dispose(): void;
}

export type CreateViewer = (canvas: HTMLCanvasElement, events: ViewerEvents) => Viewer;
