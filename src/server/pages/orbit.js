const KEYS = { ArrowLeft: [15, 0], ArrowRight: [-15, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] };
const DEGREES_A_PIXEL = 0.5;

/** Calls `turn` with changes of azimuth and elevation, from dragging or from the arrow keys. */
export function orbit(element, turn) {
  let last;
  element.addEventListener('pointerdown', (event) => {
    element.setPointerCapture(event.pointerId);
    last = event;
  });
  element.addEventListener('pointermove', (event) => {
    if (!element.hasPointerCapture(event.pointerId)) return;
    turn((last.clientX - event.clientX) * DEGREES_A_PIXEL, (event.clientY - last.clientY) * DEGREES_A_PIXEL);
    last = event;
  });
  element.addEventListener('keydown', (event) => {
    if (!KEYS[event.key]) return;
    event.preventDefault();
    turn(...KEYS[event.key]);
  });
}
