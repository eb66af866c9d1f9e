// The 3D view and its legend.
import { useSignal } from '@preact/signals';
import type { Signal } from '@preact/signals';
import { display } from '@solvkit/core';
import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Legend } from '../engine/jobs/colours';
import type { Picture } from '../engine/jobs/picture';
import { pictureFile, ticksOf } from '../figures/picture';
import { residueName } from '../model/residues';
import type { CreateViewer, Viewer } from '../model/scene';
import { save } from '../state/download';
import { selection } from '../state/studies';
import { Alert } from './controls';

const VIEWER = new URL('../../viewer/dist/viewer.js', import.meta.url).href;
const [TURN, ZOOM] = [Math.PI / 12, 1.2];

const KEYS: Record<string, (viewer: Viewer) => void> = {
  ArrowLeft: (viewer) => viewer.turn(-TURN, 0),
  ArrowRight: (viewer) => viewer.turn(TURN, 0),
  ArrowUp: (viewer) => viewer.turn(0, -TURN),
  ArrowDown: (viewer) => viewer.turn(0, TURN),
  '+': (viewer) => viewer.zoom(ZOOM),
  '=': (viewer) => viewer.zoom(ZOOM),
  '-': (viewer) => viewer.zoom(1 / ZOOM),
  Home: (viewer) => viewer.recentre(),
  Escape: () => (selection.value = undefined),
};

function Scale({ legend, range }: { legend: Legend; range: Signal<number | undefined> }) {
  const setRange = (text: string) =>
    (range.value = Number(text) > 0 && Number(text) < Infinity ? Number(text) : undefined);
  return (
    <div class="legend">
      <div class="scale">
        <span>
          {legend.title} ({legend.unit})
        </span>
        <div class="ramp" style={{ background: `linear-gradient(to right, ${legend.stops.join()})` }} />
        <div class="ticks">
          {ticksOf(legend).map((tick) => (
            <span key={tick}>{tick}</span>
          ))}
        </div>
      </div>
      <label class="choice">
        <span>Range</span>
        <input
          type="text"
          inputMode="decimal"
          size={5}
          placeholder={ticksOf({ ...legend, least: 0 })[2]}
          value={range.value ?? ''}
          onChange={(event) => setRange(event.currentTarget.value)}
        />
      </label>
    </div>
  );
}

function verticesOf({ residues }: Picture, row: number | undefined): Int32Array {
  const vertices: number[] = [];
  if (row !== undefined) residues?.rows.forEach((own, vertex) => own === row && vertices.push(vertex));
  return Int32Array.from(vertices);
}

/** What is under the pointer, or else what is selected. */
function Caption({ picture, hovered }: { picture: Picture; hovered: Signal<number | undefined> }) {
  const [{ residues, painted }, vertex, row] = [picture, hovered.value, selection.value?.row];
  if (vertex === undefined) {
    if (!residues || row === undefined) return null;
    return <p class="caption">{residueName(residues.table, row) + (residues.rows.includes(row) ? '' : ', buried')}</p>;
  }
  const value = painted && `${display.brief(painted.values[vertex])} ${painted.legend.unit}`;
  const words = [residues && residueName(residues.table, residues.rows[vertex]), value].filter(Boolean).join(': ');
  return words ? <p class="caption">{words}</p> : null;
}

interface StageProps {
  readonly picture?: Picture;
  readonly range: Signal<number | undefined>;
  /** Laid over the view. */
  readonly children: ComponentChildren;
}

export function Stage({ picture, range, children }: StageProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [viewer, fault] = [useSignal<Viewer | undefined>(undefined), useSignal<string | undefined>(undefined)];
  /** The picture that is in the viewer, which lags the one that was given. */
  const drawn = useSignal<Picture | undefined>(undefined);
  const hovered = useSignal<number | undefined>(undefined);
  const fail = (error: Error) => (fault.value = `the 3D view needs WebGL, and could not start: ${error.message}`);

  useEffect(() => {
    if (!picture) return undefined;
    const onPick = (vertex: number | undefined) => {
      const row = vertex === undefined ? undefined : drawn.peek()?.residues?.rows[vertex];
      selection.value = row === undefined ? undefined : { row, from: 'picture' };
    };
    let wanted = true;
    import(/* @vite-ignore */ VIEWER)
      .then(({ createViewer }: { createViewer: CreateViewer }) => {
        if (wanted && canvas.current)
          viewer.value = createViewer(canvas.current, { onPick, onHover: (vertex) => (hovered.value = vertex) });
      })
      .catch(fail);
    return () => {
      wanted = false;
      viewer.peek()?.dispose();
      [viewer.value, drawn.value] = [undefined, undefined];
    };
  }, [picture !== undefined]);

  useEffect(() => {
    if (!picture) return;
    viewer.value?.show(picture).then(() => ([drawn.value, hovered.value] = [picture, undefined]), fail);
  }, [viewer.value, picture]);

  const chosen = selection.value;
  useEffect(() => {
    if (drawn.value) viewer.value?.select(verticesOf(drawn.value, chosen?.row));
  }, [drawn.value, chosen]);

  useEffect(() => {
    if (drawn.value && chosen?.from === 'table') viewer.value?.face(verticesOf(drawn.value, chosen.row));
  }, [chosen]);

  const onKeyDown = (event: KeyboardEvent) => {
    if (!viewer.value || !Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    KEYS[event.key](viewer.value);
  };
  const legend = picture?.painted?.legend;
  const savePicture = () =>
    viewer.value && pictureFile(viewer.value, legend).then((file) => save(file, '-surface.png'), fail);
  return (
    <>
      <div class="stage" aria-busy={!fault.value && drawn.value !== picture}>
        <canvas
          ref={canvas}
          tabIndex={0}
          role="application"
          aria-label={`The surface${legend ? `: ${legend.title}` : ''}. Arrow keys turn it, plus and minus zoom, Home resets.`}
          onKeyDown={onKeyDown}
        />
        <div class="over">
          {children}
          <Alert>{fault.value}</Alert>
        </div>
        {drawn.value && (
          <>
            <Caption picture={drawn.value} hovered={hovered} />
            <div class="tools">
              <button type="button" class="quiet" onClick={() => viewer.value?.recentre()}>
                Recentre
              </button>
              <button type="button" class="quiet" aria-label="Save PNG: the surface" onClick={savePicture}>
                PNG
              </button>
            </div>
          </>
        )}
      </div>
      {legend && <Scale legend={legend} range={range} />}
    </>
  );
}
