/** The statements that draw a curve or a surface. */
export const FREE_FORM_STATEMENTS = new Set(['curv', 'curv2', 'surf', 'bsp', 'bzp', 'cdc', 'cdp']);

/** Grouping, display hints, and the set-up of free-form geometry: none of them changes the picture. */
export const IGNORED_STATEMENTS = new Set([
  ...['g', 'o', 'mg'],
  ...['bevel', 'c_interp', 'd_interp', 'lod', 'maplib', 'usemap', 'shadow_obj', 'trace_obj', 'ctech', 'stech'],
  ...['vp', 'cstype', 'deg', 'bmat', 'step', 'parm', 'trim', 'hole', 'scrv', 'sp', 'end', 'con', 'res'],
]);
