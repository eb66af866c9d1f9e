import { createContext } from 'preact';
import type { ComponentType } from 'preact';
import { useContext } from 'preact/hooks';
import type { Draw } from '../figures/frame';

export interface FigureProps {
  readonly draw: Draw;
  /** Words with hyphens between, for the name of its file. */
  readonly name: string;
}

/** How figures get into the document: the page draws them to fit, and a report once and for all. */
export const FigureKind = createContext<ComponentType<FigureProps>>(() => null);

export function Figure(props: FigureProps) {
  const Kind = useContext(FigureKind);
  return <Kind {...props} />;
}
