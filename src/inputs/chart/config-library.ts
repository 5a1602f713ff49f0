// What differs between the libraries that are given a config of options, and draw it to any size: Chart.js and ECharts.
import type { ChartQuery } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import type { Palette } from '../theme/palette.js';
import type { Fields, Host } from './host.js';
import type { EngineName } from './realm.js';

export interface Preparation {
  query: ChartQuery;
  palette: Palette | undefined;
  isQuickChart: boolean;
  host: Host;
  context: Context;
}

export interface Prepared {
  engine: EngineName;
  hasMarks: boolean;
}

export interface ConfigLibrary {
  width: number;
  height: number;
  /** Matches the pointers of data, and of objects whose keys are the user's own names. */
  data: RegExp;
  named: RegExp;
  /** Checks the config, and changes it in place. */
  prepare(config: Fields, preparation: Preparation): Prepared;
}
