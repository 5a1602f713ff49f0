// A frame is cut into the same tiles however many threads draw it, since a tile's corner decides how its vertices round.
import { type Box, isEmpty } from '../../geometry/2d/box.js';
import { LONGEST_TILE_SIDE } from '../kernels/constants.js';

/** A tile's samples take 32 bytes a pixel. */
const MOST_PIXELS = 2 ** 20;
/** Each tile projects the geometry anew, so a frame has only enough to keep some threads evenly busy. */
const MOST_RASTER_TILES = 16;
const MOST_TRACED_TILES = 64;
const LEAST_TRACED_PIXELS = 2 ** 12;

const areaOf = ({ left, top, right, bottom }: Box): number => (right - left) * (bottom - top);

/** Across its longer side. */
export function halvesOf(tile: Box): Box[] {
  const [width, height] = [tile.right - tile.left, tile.bottom - tile.top];
  const [x, y] = [tile.left + (width >> 1), tile.top + (height >> 1)];
  return width > height
    ? [
        { ...tile, right: x },
        { ...tile, left: x },
      ]
    : [
        { ...tile, bottom: y },
        { ...tile, top: y },
      ];
}

export function tilesOf(area: Box, isTraced: boolean): Box[] {
  if (isEmpty(area)) return [];
  const pixels = areaOf(area);
  const wanted = isTraced
    ? Math.max(LEAST_TRACED_PIXELS, pixels / MOST_TRACED_TILES)
    : pixels > MOST_PIXELS
      ? Math.max(MOST_PIXELS / 8, pixels / MOST_RASTER_TILES)
      : pixels;
  // Halves differ by up to a row.
  const most = Math.min(MOST_PIXELS, wanted * 1.1);
  const cut = (tile: Box): Box[] =>
    areaOf(tile) <= most && Math.max(tile.right - tile.left, tile.bottom - tile.top) <= LONGEST_TILE_SIDE - 2
      ? [tile]
      : halvesOf(tile).flatMap(cut);
  return cut(area);
}
