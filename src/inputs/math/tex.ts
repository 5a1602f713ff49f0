// TeX formulas as outlines, by MathJax. Import it at first use.
import { MathJaxTexFont } from '@mathjax/mathjax-tex-font/js/svg.js';
import type { LiteElement } from '@mathjax/src/js/adaptors/lite/Element.js';
import { liteAdaptor } from '@mathjax/src/js/adaptors/liteAdaptor.js';
import { HTMLDocument } from '@mathjax/src/js/handlers/html/HTMLDocument.js';
import { TeX } from '@mathjax/src/js/input/tex.js';
import '@mathjax/src/js/input/tex/ams/AmsConfiguration.js';
import '@mathjax/src/js/input/tex/boldsymbol/BoldsymbolConfiguration.js';
import '@mathjax/src/js/input/tex/braket/BraketConfiguration.js';
import '@mathjax/src/js/input/tex/cancel/CancelConfiguration.js';
import '@mathjax/src/js/input/tex/color/ColorConfiguration.js';
import '@mathjax/src/js/input/tex/mathtools/MathtoolsConfiguration.js';
import '@mathjax/src/js/input/tex/newcommand/NewcommandConfiguration.js';
import '@mathjax/src/js/input/tex/textmacros/TextMacrosConfiguration.js';
import { SVG } from '@mathjax/src/js/output/svg.js';
import type { Context } from '../../base/context.js';
import { quote } from '../../base/errors.js';

export interface Formula {
  /** Shapes that inherit `fill` and `color`, in thousandths of an em, with the origin at the start of the baseline. */
  markup: string;
  viewBox: string;
  /** In ems. The depth is the part of the height that lies below the baseline. */
  width: number;
  height: number;
  depth: number;
}

const PACKAGES = ['base', 'ams', 'boldsymbol', 'braket', 'cancel', 'color', 'mathtools', 'newcommand', 'textmacros'];
const UNITS_AN_EM = 1000;
/** A character's nodes, and its outline. */
const BYTES_A_CHARACTER = 12_000;
/** MathJax leaves these to a style sheet. */
const TABLE_RULE = /<(line|rect)(?= [^>]*data-(?:line|frame)=)/g;
/** A tag is set at the margin of a page, which a picture lacks. */
const TAG = /\\tag(\*?)\s*\{((?:[^{}]|\{[^{}]*\})*)\}/g;

/** One for each request, since a formula may define macros for those after it. */
export class Typesetter {
  private readonly adaptor = liteAdaptor();
  private readonly document = new HTMLDocument(this.adaptor.parse(''), this.adaptor, {
    InputJax: new TeX({
      packages: PACKAGES,
      formatError(_: unknown, error: unknown) {
        throw error;
      },
    }),
    OutputJax: new SVG({ fontData: MathJaxTexFont, fontCache: 'none', linebreaks: { inline: false } }),
  });

  constructor(private readonly context: Context) {}

  /** Undefined, with a warning, if it has an error. */
  typeset(tex: string, isDisplayed: boolean): Formula | undefined {
    const { budget, warnings } = this.context;
    budget.reserve(tex.length * BYTES_A_CHARACTER, 'a formula');
    const source = tex.replace(TAG, (_, star, name) => `\\qquad\\text{${star ? name : `(${name})`}}`);
    try {
      return this.formulaOf(this.document.convert(source, { display: isDisplayed }) as LiteElement);
    } catch (error) {
      const cause = `${(error as Error).message}`.slice(0, 200);
      warnings.add('invalid_formula', `The formula ${quote(tex.trim())} is shown as written: ${cause}.`);
      return undefined;
    }
  }

  private formulaOf(container: LiteElement): Formula {
    const svg = this.adaptor.firstChild(container) as LiteElement;
    const viewBox = this.adaptor.getAttribute(svg, 'viewBox');
    if (!viewBox) throw new Error('It needs the width of a page');
    const [, top, width, height] = viewBox.split(' ').map((units: string) => Number(units) / UNITS_AN_EM);
    const markup = this.adaptor
      .childNodes(svg)
      .map((node) => this.adaptor.serializeXML(node as LiteElement))
      .join('')
      .replace(TABLE_RULE, '<$1 stroke-width="70" fill="none"')
      .replace(/ data-[\w-]+="[^"]*"/g, '')
      .replaceAll(' fill="currentColor"', '');
    return { markup, viewBox, width, height, depth: top + height };
  }
}
