const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7];
const FACES = ['1573', '2486', '1265', '3784', '1342', '5687'];

/** An OBJ file of upright boxes, each given by its least and greatest corner, and then moved by `place`. */
export function boxesObj(boxes, place = (point) => point) {
  return boxes
    .flatMap(([low, high], box) => [
      ...CORNERS.map((i) => `v ${place([0, 1, 2].map((k) => (i & (1 << k) ? high : low)[k])).join(' ')}`),
      ...FACES.map((face) => `f ${[...face].map((corner) => Number(corner) + box * 8).join(' ')}`),
    ])
    .join('\n');
}
