// A drawing's display list, and what a walk of it measures.
import type { Drawing } from '../../../schemas/drawing.js';
import { invalid } from '../../base/errors.js';
import { WALK_LIMITS } from '../../base/limits.js';
import { type Affine, scaling } from '../../geometry/2d/affine.js';
import type { DisplayList } from '../../render/2d/display-list.js';
import type { FontBook } from '../../text/font-book.js';
import { Extents } from './extents.js';
import { ImageStore } from './image-store.js';
import { Resolver } from './resolve.js';
import { inherit, rootState } from './state.js';

const ELEMENTS_A_BATCH = 128;

/** `pointer` is where the elements are in the request. Images are opened once, however often the drawing is walked. */
export class DrawingWalks {
  private readonly images = new ImageStore();

  constructor(
    private readonly drawing: Drawing,
    private readonly fonts: FontBook,
    private readonly pointer: string,
  ) {}

  /** In batches, each of which can be painted and dropped while it is still in the cache. */
  async *displayList(scale: number, deviceFromUser: Affine = scaling(scale), extents?: Extents): DisplayList {
    const { drawing, images, fonts, pointer } = this;
    const { budget } = fonts.context;
    const refundFrame = budget.loan(WALK_LIMITS);
    const resolver = new Resolver(drawing, scale, images, fonts, extents);
    resolver.definitions.checkExpansion(drawing.elements, pointer, budget);
    const state = inherit({ ...rootState(scale, drawing.fontSize), deviceFromUser }, drawing, '');
    const { elements, view } = drawing;
    const step = view ? Infinity : ELEMENTS_A_BATCH;
    for (let start = 0; start === 0 || start < elements.length; ) {
      const [refund, forget] = [budget.loan(WALK_LIMITS), extents?.checkpoint()];
      const items = resolver.childrenOf(elements.slice(start, start + step), pointer, state, view, '/view', start);
      // The walk cannot wait, so a batch that lacked something is made again.
      if (await images.openWanted(fonts)) {
        refund();
        forget?.();
      } else {
        yield items;
        start += step;
      }
    }
    refundFrame();
  }

  /** In the units of the canvas. With `isOuter`, strokes and margins count. */
  async measure(isOuter: boolean): Promise<Extents> {
    const extents = new Extents(isOuter);
    for await (const _ of this.displayList(1, undefined, extents));
    return extents;
  }

  /** An automatic height is found once, and is the drawing's own from then on. */
  async height(): Promise<number> {
    const { drawing } = this;
    if (drawing.height !== 'auto') return drawing.height;
    if (drawing.view) throw invalid('/height', 'Cannot be "auto" with a view, which fills the canvas.');
    drawing.height = Math.max(1, Math.ceil((await this.measure(true)).box.bottom - 0.01));
    return drawing.height;
  }
}
