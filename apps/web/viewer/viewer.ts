// The 3D view: Mol*'s canvas and renderer, without its plugin and its user interface.
import { Canvas3D, Canvas3DContext, DefaultCanvas3DParams } from 'molstar/lib/mol-canvas3d/canvas3d.js';
import type { PartialCanvas3DProps } from 'molstar/lib/mol-canvas3d/canvas3d.js';
import { OrderedSet, SortedArray } from 'molstar/lib/mol-data/int.js';
import { Mesh } from 'molstar/lib/mol-geo/geometry/mesh/mesh.js';
import { Sphere3D } from 'molstar/lib/mol-math/geometry.js';
import { Quat, Vec3 } from 'molstar/lib/mol-math/linear-algebra.js';
import { EveryLoci } from 'molstar/lib/mol-model/loci.js';
import { ShapeGroup } from 'molstar/lib/mol-model/shape.js';
import type { Shape } from 'molstar/lib/mol-model/shape.js';
import type { Representation } from 'molstar/lib/mol-repr/representation.js';
import { ShapeRepresentation } from 'molstar/lib/mol-repr/shape/representation.js';
import { RuntimeContext } from 'molstar/lib/mol-task/index.js';
import { AssetManager } from 'molstar/lib/mol-util/assets.js';
import { Color } from 'molstar/lib/mol-util/color/index.js';
import { MarkerAction } from 'molstar/lib/mol-util/marker-action.js';
import type { CreateViewer, Scene } from '../src/model/scene';
import { chargeShape, surfaceShape } from './shapes';

const { postprocessing, marking, multiSample, renderer } = DefaultCanvas3DParams;

const LOOK = {
  transparentBackground: true,
  camera: { helper: { axes: { name: 'off' as const, params: {} } }, fov: 25, manualReset: true },
  cameraFog: { name: 'off', params: {} },
  multiSample: { ...multiSample, mode: 'off' as const },
  postprocessing,
  // Yellow, edged in black, stands out on every colour scale, and for every kind of colour vision.
  renderer: { ...renderer, selectColor: Color(0xffd400), selectStrength: 0.6, ambientIntensity: 0.5 },
  marking: { ...marking, selectEdgeColor: Color(0), highlightEdgeColor: Color(0), ghostEdgeStrength: 0.15 },
} satisfies PartialCanvas3DProps;

/** The camera's distance over that which just shows the bounding sphere, which a molecule seldom fills. */
const FIT = { molecule: 0.86, spheres: 1 };
/** A scene that has moved or grown by less than this share of its size keeps the camera as the user has turned it. */
const SAME_PLACE = 0.15;
const TURN_MILLISECONDS = 350;

const meshLayer = () => ShapeRepresentation((_, shape: Shape<Mesh>) => shape, Mesh.Utils);

export const createViewer: CreateViewer = (canvas, { onHover, onPick }) => {
  const context = Canvas3DContext.fromCanvas(canvas, new AssetManager(), { antialias: false }, { pickScale: 0.5 });
  const view = Canvas3D.create(context);
  view.setProps(LOOK);
  const { camera } = view;
  const [surface, charges] = [meshLayer(), meshLayer()];
  let shown: { scene: Scene; shape: Shape<Mesh>; bounds: Sphere3D } | undefined;

  function fitCanvas(): void {
    canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
    canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
    view.handleResize();
  }
  const resizing = new ResizeObserver(fitCanvas);
  resizing.observe(canvas);
  fitCanvas();

  const vertexOf = ({ loci, repr }: Representation.Loci) =>
    repr === surface && ShapeGroup.isLoci(loci) ? OrderedSet.start(loci.groups[0].ids) : undefined;
  view.interaction.hover.subscribe(({ current }) => onHover(vertexOf(current)));
  view.interaction.click.subscribe(({ current }) => onPick(vertexOf(current)));
  view.animate();

  const offset = () => Vec3.sub(Vec3(), camera.state.position, camera.state.target);
  function lookFrom(from: Vec3, up: Vec3, milliseconds = 0): void {
    const still = matchMedia('(prefers-reduced-motion: reduce)').matches;
    camera.setState({ position: Vec3.add(Vec3(), camera.state.target, from), up }, still ? 0 : milliseconds);
    view.requestDraw();
  }

  function recentre(): void {
    if (!shown) return;
    const { center, radius } = shown.bounds;
    const distance = (shown.scene.charges ? FIT.spheres : FIT.molecule) * camera.getTargetDistance(radius);
    camera.setState({ target: Vec3.clone(center), radius, radiusMax: radius }, 0);
    lookFrom(Vec3.create(0, 0, distance), Vec3.create(0, 1, 0));
  }

  return {
    async show(scene) {
      const shape = surfaceShape(scene);
      const balls = chargeShape(scene, shape.geometry.boundingSphere.radius);
      const finish = { metalness: 0, roughness: 0.55, bumpiness: 0 };
      await surface.createOrUpdate({ alpha: scene.seeThrough ? 0.7 : 1, material: finish }, shape).run();
      await charges.createOrUpdate({ material: finish }, balls).run();
      const bounds = Sphere3D.clone(shape.geometry.boundingSphere);
      if (scene.charges) Sphere3D.expandBySphere(bounds, bounds, balls.geometry.boundingSphere);
      const before = shown?.bounds;
      shown = { scene, shape, bounds };
      view.add(surface);
      view.add(charges);
      view.commit(true);
      const change = before && Vec3.distance(before.center, bounds.center) + Math.abs(before.radius - bounds.radius);
      if (change === undefined || change > SAME_PLACE * bounds.radius) recentre();
    },
    select(vertices) {
      view.mark({ loci: EveryLoci }, MarkerAction.Deselect);
      if (shown && vertices.length > 0) {
        const loci = ShapeGroup.Loci(shown.shape, [{ ids: SortedArray.ofSortedArray(vertices), instance: 0 }]);
        view.mark({ loci, repr: surface }, MarkerAction.Select);
      }
      view.requestDraw();
    },
    face(vertices) {
      if (!shown || vertices.length === 0) return;
      const [middle, point] = [Vec3(), Vec3()];
      for (const vertex of vertices)
        Vec3.scaleAndAdd(middle, middle, Vec3.fromArray(point, shown.scene.positions, 3 * vertex), 1 / vertices.length);
      const outward = Vec3.sub(Vec3(), middle, camera.state.target);
      if (Vec3.magnitude(outward) < 1e-6) return;
      const up = Vec3.orthogonalize(Vec3(), outward, camera.state.up);
      lookFrom(Vec3.setMagnitude(outward, outward, Vec3.magnitude(offset())), up, TURN_MILLISECONDS);
    },
    turn(right, down) {
      const [from, up] = [offset(), Vec3.clone(camera.state.up)];
      const rotate = (vector: Vec3, axis: Vec3, angle: number) =>
        Vec3.transformQuat(vector, vector, Quat.setAxisAngle(Quat(), Vec3.normalize(Vec3(), axis), angle));
      rotate(from, up, -right);
      const across = Vec3.cross(Vec3(), up, from);
      lookFrom(rotate(from, across, -down), rotate(up, across, -down));
    },
    zoom: (factor) => lookFrom(Vec3.scale(Vec3(), offset(), 1 / factor), camera.state.up),
    recentre,
    async image(width, height) {
      const {
        camera: { helper: cameraHelper },
        cameraFog,
        ...look
      } = LOOK;
      const pass = view.getImagePass({ ...look, cameraHelper });
      return pass.getImageData(RuntimeContext.Synchronous, width, height);
    },
    dispose() {
      resizing.disconnect();
      view.dispose();
      context.dispose();
    },
  };
};
