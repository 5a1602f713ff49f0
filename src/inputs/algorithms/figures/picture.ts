import type { Context } from '../../../base/context.js';
import type { Picture } from '../../../render/picture.js';
import { FontBook } from '../../../text/font-book.js';
import { drawingPicture } from '../../drawing/picture.js';
import type { Film } from '../method.js';
import type { Figure } from './figure.js';

const MOST_FRAMES = 48;

/** A long film keeps its length, and drops frames to fit the limit on pixels. */
export async function figurePicture(
  figure: Figure | Film,
  title: string,
  scale: number,
  isMoving: boolean,
  context: Context,
): Promise<Picture> {
  const film = 'at' in figure ? figure : { frames: 1, fps: 1, at: () => figure };
  const fonts = new FontBook(context);
  const pictureAt = (frame: number): Promise<Picture> => drawingPicture(film.at(frame).toDrawing(title), scale, fonts);
  const last = await pictureAt(film.frames - 1);
  const frames = Math.min(
    film.frames,
    MOST_FRAMES,
    Math.floor(context.budget.limits.pixels / (last.width * last.height)),
  );
  if (!isMoving || frames < 2) return last;
  return {
    ...last,
    motion: { frames, fps: (film.fps * frames) / film.frames, loops: true },
    async *displayList(frame) {
      yield* (await pictureAt(Math.round((frame * (film.frames - 1)) / (frames - 1)))).displayList(0);
    },
  };
}
