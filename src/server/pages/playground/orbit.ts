// Turns drags, pinches, the wheel and keys into moves of a camera.
import type { Move } from './aim.js';

const KEYS: Record<string, Move> = {
  ArrowLeft: [15, 0, 1],
  ArrowRight: [-15, 0, 1],
  ArrowUp: [0, -10, 1],
  ArrowDown: [0, 10, 1],
  '+': [0, 0, 1.25],
  '-': [0, 0, 0.8],
};
const DEGREES_A_PIXEL = 0.5;

/** It listens only while the picture can take the focus, which a flat one cannot. */
export function orbit(picture: HTMLElement, move: (by: Move) => void): void {
  const pointers = new Map<number, PointerEvent>();
  const distance = (a: PointerEvent, b: PointerEvent): number => Math.hypot(a.x - b.x, a.y - b.y) || 1;
  const act = (event: Event, by?: Move): void => {
    if (!by || picture.tabIndex < 0) return;
    event.preventDefault();
    move(by);
  };
  picture.onpointerdown = (event) => {
    picture.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  };
  picture.onlostpointercapture = ({ pointerId }) => pointers.delete(pointerId);
  picture.onpointermove = (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    pointers.set(event.pointerId, event);
    if (other) act(event, [0, 0, distance(event, other) / distance(last, other)]);
    else act(event, [(last.x - event.x) * DEGREES_A_PIXEL, (event.y - last.y) * DEGREES_A_PIXEL, 1]);
  };
  picture.onwheel = (event) => act(event, event.deltaY ? [0, 0, 2 ** (-event.deltaY / 500)] : undefined);
  picture.onkeydown = (event) => act(event, KEYS[event.key]);
}
