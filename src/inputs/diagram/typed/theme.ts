// Mixes the colours of a typed graph from a theme and the few that the request gives.
import type { Graph, GraphGroup } from '../../../../schemas/diagram.js';
import { cssColor, mixColors, parseColor, type Rgba, TRANSPARENT } from '../../../base/color.js';
import { over, textOn } from '../../theme/contrast.js';
import { PALETTES } from '../../theme/palette.js';

type Colored = Pick<GraphGroup, 'color' | 'fill' | 'stroke' | 'textColor'>;

export interface Colors {
  fill: Rgba;
  stroke: Rgba;
  text: Rgba;
  /** What shows inside it, once its fill is over what is behind. */
  surface: Rgba;
  /** The accent that it hands on to what it holds. */
  accent?: Rgba;
}

const colorAt = (text: string, pointer: string): Rgba => (text === 'none' ? TRANSPARENT : parseColor(text, pointer));

function given(fields: Colored, pointer: string): Partial<Record<keyof Colored, Rgba>> {
  const read = (key: keyof Colored): Rgba | undefined =>
    fields[key] === undefined ? undefined : colorAt(fields[key], `${pointer}/${key}`);
  return { color: read('color'), fill: read('fill'), stroke: read('stroke'), textColor: read('textColor') };
}

export class Theme {
  readonly background: string;
  /** What lies behind everything that is in no group. */
  readonly page: Colors;
  private readonly base: Rgba;
  private readonly accent: Rgba;
  private readonly neutral: Rgba;
  private readonly line: Rgba;
  private readonly tint: number;

  constructor({ theme = 'light', background = PALETTES[theme].background }: Pick<Graph, 'theme' | 'background'>) {
    const { accent, neutral, line, tint, background: base } = PALETTES[theme];
    [this.base, this.accent, this.neutral, this.line] = [base, accent, neutral, line].map((text) =>
      parseColor(text, ''),
    );
    this.tint = tint;
    const fill = colorAt(background, '/background');
    const surface = over(fill, this.base);
    this.background = cssColor(fill);
    this.page = { fill, stroke: TRANSPARENT, text: textOn(surface), surface };
  }

  group(fields: Colored, pointer: string, behind: Colors): Colors {
    const { color: accent = behind.accent, stroke, textColor, ...own } = given(fields, pointer);
    const hue = accent ?? this.neutral;
    const fill = own.fill ?? mixColors(behind.surface, hue, this.tint * 0.4);
    const surface = over(fill, behind.surface);
    const text = textColor ?? mixColors(textOn(surface), hue, own.fill ? 0 : 0.4);
    return { fill, surface, accent, text, stroke: stroke ?? mixColors(surface, hue, 0.35) };
  }

  node(fields: Colored, pointer: string, behind: Colors, isBare: boolean): Colors {
    const { color, stroke, textColor, ...own } = given(fields, pointer);
    const hue = color ?? behind.accent ?? this.accent;
    const fill = own.fill ?? (isBare ? TRANSPARENT : mixColors(this.base, hue, this.tint));
    const surface = over(fill, behind.surface);
    const outline = own.fill && !color ? mixColors(surface, textOn(surface), 0.3) : mixColors(this.base, hue, 0.8);
    const text = textColor ?? (isBare && color ? color : textOn(surface));
    return { fill, surface, text, stroke: stroke ?? (isBare ? TRANSPARENT : outline) };
  }

  edge(fields: Colored, pointer: string, { surface }: Colors): Colors {
    const { color, stroke, textColor } = given(fields, pointer);
    const text = textColor ?? mixColors(textOn(surface), color ?? this.line, color ? 0.8 : 0.45);
    return { fill: TRANSPARENT, surface, text, stroke: stroke ?? color ?? this.line };
  }
}
