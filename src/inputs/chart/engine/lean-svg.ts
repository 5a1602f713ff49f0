// Vega writes five elements for each group, and describes every item for screen readers. Nothing reads this SVG but our
// own reader, so what would draw nothing is left out.
import { type Item, type Mark, Marks, type Markup, SVGStringRenderer, sceneVisit } from './vega-internals.js';

const isPlain = ({ href, strokeForeground }: Item): boolean => !href && !strokeForeground;

export class LeanSvgRenderer extends SVGStringRenderer {
  override href({ href }: Item): object | null {
    return href ? { 'xlink:href': href } : null;
  }

  /** A list holds the writer of an item's description, and then that of its form. */
  override attr(mark: Mark, item: Item, writers: unknown, tag?: string): object {
    return super.attr(mark, item, Array.isArray(writers) ? writers[1] : writers, tag);
  }

  override mark(markup: Markup, mark: Mark): void {
    mark.aria = false;
    if (mark.marktype === 'group' && !mark.clip && mark.items.every(isPlain))
      sceneVisit(mark, (group: Item) => this.group(markup, mark, group));
    else super.mark(markup, mark);
  }

  private group(markup: Markup, mark: Mark, group: Item): void {
    const { attr, background, content } = Marks.group;
    markup.open('g', this.attr(mark, group, attr));
    if (group.fill || group.stroke) markup.open('path', this.attr(mark, group, background, 'bgrect')).close();
    if (group.clip) markup.open('g', this.attr(mark, group, content));
    sceneVisit(group, (inner: Mark) => this.mark(markup, inner));
    if (group.clip) markup.close();
    markup.close();
  }
}
