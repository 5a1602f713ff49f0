export const radians = (degrees: number): number => (degrees * Math.PI) / 180;
export const degrees = (angle: number): number => (angle * 180) / Math.PI;

/** Cosine and sine, exact at quarter turns so that a right angle keeps pixels aligned. */
export function cosSin(degrees: number): [number, number] {
  const turn = degrees % 360;
  const [cos, sin] = [Math.cos(radians(turn)), Math.sin(radians(turn))];
  return turn % 90 === 0 ? [Math.round(cos) + 0, Math.round(sin) + 0] : [cos, sin];
}
