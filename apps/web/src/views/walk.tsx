/** Moving about the lattice. Sets of rotations are in rising order. */
import type { Markup } from '@smcut/report/html';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Picture } from '../parts/picture.js';
import type { Survey } from '../worker/explorer.js';

interface Props {
  readonly survey: Survey;
  readonly eliminated: readonly number[];
  readonly onChange: (eliminated: readonly number[]) => void;
}

const BUTTON = '.node[role=button]';
const MOST_STEPS = 12;

/** Eliminates a rotation with all that it needs, or restores it with all that needs it. */
function toggled({ survey: { requires }, eliminated }: Props, rotation: number): number[] {
  const set = new Set(eliminated);
  if (set.delete(rotation)) {
    for (const later of eliminated)
      if (requires[later - 1].some((earlier) => !set.has(earlier))) set.delete(later);
  } else {
    // A set's iterator also visits what is added on the way.
    for (const needed of set.add(rotation)) requires[needed - 1].forEach((earlier) => set.add(earlier));
  }
  return [...set].sort((a, b) => a - b);
}

/** A drawing whose nodes can be pressed. If that draws it anew, it keeps its focus and its scrolling. */
export function Walkable(props: Props & { readonly drawing: Markup }): JSX.Element {
  const { drawing, eliminated, onChange } = props;
  const box = useRef<HTMLDivElement | null>(null);
  const pressed = useRef<{ node: SVGElement; scrolled?: number } | null>(null);
  useLayoutEffect(() => {
    const lost = pressed.current?.node.isConnected === false ? pressed.current : null;
    if (lost) pressed.current = null;
    for (const node of box.current?.querySelectorAll<SVGElement>(BUTTON) ?? []) {
      const { rotation, matching } = node.dataset;
      node.setAttribute(
        'aria-pressed',
        String(rotation ? eliminated.includes(Number(rotation)) : matching === eliminated.join()),
      );
      if (!rotation || lost?.node.dataset.rotation !== rotation || document.activeElement !== document.body)
        continue;
      node.focus({ preventScroll: true });
      node.closest('.graph')?.scrollTo({ left: lost.scrolled });
    }
  }, [drawing, eliminated]);

  const press = (event: Event): void => {
    const node = (event.target as Element).closest<SVGElement>(BUTTON);
    if (!node) return;
    event.preventDefault();
    pressed.current = { node, scrolled: node.closest('.graph')?.scrollLeft };
    const { rotation, matching } = node.dataset;
    onChange(rotation ? toggled(props, Number(rotation)) : matching ? matching.split(',').map(Number) : []);
  };
  return (
    <div
      ref={box}
      class="stack"
      onClick={press}
      onKeyDown={(event) => ['Enter', ' '].includes(event.key) && press(event)}
    >
      <Picture of={drawing} />
    </div>
  );
}

/** The rotations that can be eliminated next, which lets a poset be walked even if it is too large to draw. */
export function NextSteps(props: Props): JSX.Element {
  const gone = new Set(props.eliminated);
  const exposed = props.survey.requires.flatMap((needs, index) =>
    !gone.has(index + 1) && needs.every((earlier) => gone.has(earlier)) ? index + 1 : [],
  );
  return (
    <div class="steps" role="group" aria-label="Eliminate next">
      <span class="note">{exposed.length > 0 ? 'Eliminate next:' : 'No rotation is left.'}</span>
      {exposed.slice(0, MOST_STEPS).map((rotation) => (
        <button onClick={() => props.onChange(toggled(props, rotation))}>ρ{rotation}</button>
      ))}
    </div>
  );
}
