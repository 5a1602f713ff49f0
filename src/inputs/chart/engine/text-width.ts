// Vega's own measure keeps widths from one chart for the next, whose fonts may be others.
import { current } from './current.js';
import { font, textMetrics } from './vega-internals.js';

export function measureWithHost(): void {
  textMetrics.width = (item, text) => {
    const width = current.host.textWidth(String(text ?? '').trim(), font(item));
    // Longer text is cut to its limit.
    return Number(item.limit) > 0 ? Math.min(width, Number(item.limit)) : width;
  };
}
