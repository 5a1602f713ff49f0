// Which of DOT's attributes reach Graphviz. Any other is dropped with a warning that says why.
import { quote } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Warnings } from '../../../base/warnings.js';

export type Subject = 'graph' | 'node' | 'edge';

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const COMMON = `color colorscheme fillcolor fontcolor fontname fontsize href label layer nojustify pencolor penwidth style
  URL`;

const USED: Record<Subject, Set<string>> = {
  graph:
    words(`${COMMON} _background area bb beautify bgcolor charset cluster clusterrank compact compound concentrate Damping
    defaultdist dim dimen diredgeconstraints dpi epsilon esep forcelabels gradientangle inputscale inset K label_scheme
    labeljust labelloc landscape layerlistsep layers layerselect layersep layout levels levelsgap lp margin maxiter
    mclimit mindist mode model newrank nodesep normalize notranslate nslimit nslimit1 oneblock ordering orientation
    outputorder overlap overlap_scaling overlap_shrink pack packmode pad peripheries quadtree quantum rank
    rankdir ranksep ratio remincross repulsiveforce resolution root rotate rotation scale searchsize sep size smoothing
    sortv splines start T0 TBbalance voro_margin`),
  node: words(`${COMMON} area distortion fixedsize gradientangle group height image imagepos imagescale
    labelloc margin ordering orientation peripheries pin pos regular root samplepoints shape sides skew sortv width xlabel xlp`),
  edge: words(`${COMMON} arrowhead arrowsize arrowtail constraint decorate dir head_lp headclip headlabel headport key
    labelangle labeldistance labelfloat labelfontcolor labelfontname labelfontsize len lhead lp ltail minlen pos radius
    samehead sametail tail_lp tailclip taillabel tailport weight xlabel xlp edgehref edgeURL headhref headURL
    labelhref labelURL tailhref tailURL`),
};

/** Notes and results of an earlier layout, which never change a picture. */
const UNSEEN = words(`comment id class lheight lwidth rects vertices xdotversion linelength truecolor
  _draw_ _ldraw_ _hdraw_ _tdraw_ _hldraw_ _tldraw_`);
const EXTERNAL = /^(imagepath|shapefile|fontpath|stylesheet)$/;
const NOT_DRAWN = /^(page|pagedir|center|viewport|fontnames|showboxes|z|\w*(tooltip|target))$/;
const SUBJECTS = { graph: 'a graph', node: 'a node', edge: 'an edge' };

export function warnOfExternal(name: string, value: string, warnings: Warnings): void {
  warnings.add('external_reference', `${name}=${quote(value)} is left out: files and unlisted URLs are never opened.`);
}

export function warnOfUndrawn(name: string, warnings: Warnings): void {
  warnings.add('ignored_attribute', `The attribute ${quote(name)} is not drawn.`);
}

export function admits(subject: Subject, name: string, value: string, warnings: Warnings): boolean {
  if (USED[subject].has(name)) return true;
  if (UNSEEN.has(name) || !value) return false;
  if (EXTERNAL.test(name)) warnOfExternal(name, value, warnings);
  else if (NOT_DRAWN.test(name)) warnOfUndrawn(name, warnings);
  else {
    const isMisplaced = Object.values(USED).some((names) => names.has(name));
    const hint = isMisplaced ? '' : didYouMean(name, USED[subject]);
    warnings.add('ignored_attribute', `${quote(name)} is not an attribute of ${SUBJECTS[subject]}.${hint}`);
  }
  return false;
}
