import type { Plot } from '../plotter.js';
import { plotMtext } from '../text/mtext.js';
import { plotAttribute, plotAttributeDefinition, plotText } from '../text/single-line.js';
import { plotArc, plotEllipse, plotLine, plotMesh, plotPoint, plotRay, plotSolid, plotSpline } from './curves.js';
import { plotDimension, plotTable, plotTolerance } from './dimensions.js';
import { plotHatch } from './hatches.js';
import { plotImage, plotWipeout } from './images.js';
import { plotLeader, plotMultileader } from './leaders.js';
import { plotMultiline, plotPolyline } from './polylines.js';
import { plotProxy } from './proxy-graphics.js';

/** Viewports are drawn by their layout, and lights and cameras have no picture. */
const plotNothing: Plot = () => {};

const PLOTS = new Map<string, Plot>(
  Object.entries({
    LINE: plotLine,
    '3DLINE': plotLine,
    RAY: plotRay,
    XLINE: plotRay,
    POINT: plotPoint,
    CIRCLE: plotArc,
    ARC: plotArc,
    ELLIPSE: plotEllipse,
    SPLINE: plotSpline,
    HELIX: plotSpline,
    LWPOLYLINE: plotPolyline,
    POLYLINE: plotPolyline,
    MLINE: plotMultiline,
    SOLID: plotSolid,
    TRACE: plotSolid,
    '3DFACE': plotMesh,
    MESH: plotMesh,
    HATCH: plotHatch,
    MPOLYGON: plotHatch,
    IMAGE: plotImage,
    WIPEOUT: plotWipeout,
    TEXT: plotText,
    MTEXT: plotMtext,
    ATTRIB: plotAttribute,
    ATTDEF: plotAttributeDefinition,
    DIMENSION: plotDimension,
    ARC_DIMENSION: plotDimension,
    LARGE_RADIAL_DIMENSION: plotDimension,
    TOLERANCE: plotTolerance,
    LEADER: plotLeader,
    MULTILEADER: plotMultileader,
    MLEADER: plotMultileader,
    ACAD_TABLE: plotTable,
    VIEWPORT: plotNothing,
    LIGHT: plotNothing,
    CAMERA: plotNothing,
  }),
);

export const plotEntity: Plot = (visit) => (PLOTS.get(visit.entity.type) ?? plotProxy)(visit);
