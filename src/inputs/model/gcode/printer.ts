import { damagedModel } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import type { ToolpathRecorder } from './toolpaths.js';

/** The number after each letter of one line, by its place in the alphabet. NaN where there is none. */
export type Words = Float64Array;

const [D, E, G, I, J, M, R, S, T, X] = [...'DEGIJMRSTX'].map((letter) => letter.charCodeAt(0) - 65);
/** Higher numbers are commands to the firmware. */
export const MOST_TOOLS = 64;
/** The M command that makes E a volume. */
export const VOLUMETRIC_MODE = 200;
const MACRO = /^(SAVE_GCODE_STATE|RESTORE_GCODE_STATE|ACTIVATE_EXTRUDER)\b([^;]*)/i;
const MOST_SAVED_STATES = 1000;

/** How far a chord may stray from its arc, in millimetres. */
const ARC_TOLERANCE = 0.01;
const MOST_CHORDS = 256;
/** In millimetres. */
const FARTHEST = 1e6;

/** What Klipper's `SAVE_GCODE_STATE` keeps. */
interface SavedState {
  at: Float64Array;
  origin: Float64Array;
  fed: number;
  isRelative: boolean;
  feedsRelatively: boolean;
}

/** Follows the commands that move the nozzle or feed filament, as Marlin and Klipper do. */
export class Printer {
  private readonly at = new Float64Array(3);
  private readonly target = new Float64Array(3);
  /** Where G92 has put the origin. */
  private readonly origin = new Float64Array(3);
  private fed = 0;
  private scale = 1;
  private isRelative = false;
  private feedsRelatively = false;
  private arcsAreLevel = true;
  private readonly saved = new Map<string, SavedState>();

  constructor(
    private readonly recorder: ToolpathRecorder,
    private readonly warnings: Warnings,
  ) {}

  run(words: Words): void {
    if (words[G] >= 0) this.runG(words[G], words);
    else if (words[M] === 82 || words[M] === 83) this.feedsRelatively = words[M] === 83;
    else if (words[M] === VOLUMETRIC_MODE && (words[S] >= 0 || words[D] >= 0)) {
      this.recorder.lift();
      this.recorder.feedsVolume = words[S] !== 0 && words[D] !== 0;
    } else if (Number.isNaN(words[M])) this.chooseTool(words[T]);
  }

  /** A line in Klipper's own syntax. */
  runMacro(line: string): void {
    const [, command, parameters] = MACRO.exec(line.toUpperCase()) ?? [];
    if (!command) return;
    const name = /\bNAME=(\S+)/.exec(parameters)?.[1] ?? 'DEFAULT';
    const state = this.saved.get(name);
    if (command === 'ACTIVATE_EXTRUDER') this.chooseTool(Number(/=EXTRUDER(\d*)/.exec(parameters)?.[1]));
    else if (command === 'SAVE_GCODE_STATE') {
      const { at, origin, fed, isRelative, feedsRelatively } = this;
      if (!state && this.saved.size >= MOST_SAVED_STATES) return;
      this.saved.set(name, { at: at.slice(), origin: origin.slice(), fed, isRelative, feedsRelatively });
    } else if (state) {
      [this.fed, this.isRelative, this.feedsRelatively] = [state.fed, state.isRelative, state.feedsRelatively];
      this.origin.set(state.origin);
      if (!/\bMOVE=1/.test(parameters)) return;
      this.recorder.lift();
      this.at.set(state.at);
    }
  }

  private chooseTool(tool: number): void {
    if (!(tool >= 0 && tool < MOST_TOOLS)) return;
    this.recorder.lift();
    this.recorder.tool = Math.floor(tool);
    this.recorder.filament = this.recorder.tool;
  }

  private runG(code: number, words: Words): void {
    if (code <= 3 || code === 5) this.move(code, words);
    else if (code === 90 || code === 91) this.isRelative = code === 91;
    else if (code === 20 || code === 21) this.scale = code === 20 ? 25.4 : 1;
    else if (code >= 17 && code <= 19) this.arcsAreLevel = code === 17;
    else if (code === 92 || code === 28) {
      const isForAll = [0, 1, 2].every((k) => Number.isNaN(words[X + k])) && Number.isNaN(words[E]);
      if (code === 92 && (isForAll || !Number.isNaN(words[E]))) this.fed = words[E] * this.scale || 0;
      for (let k = 0; k < 3; k++) {
        if (!isForAll && Number.isNaN(words[X + k])) continue;
        if (code === 28) this.at[k] = 0;
        this.origin[k] = code === 28 ? 0 : this.at[k] - (words[X + k] * this.scale || 0);
      }
      if (code === 28) this.recorder.lift();
    }
  }

  private move(code: number, words: Words): void {
    const { at, target, scale } = this;
    for (let k = 0; k < 3; k++) {
      const value = words[X + k] * scale;
      target[k] = Number.isNaN(value) ? at[k] : value + (this.isRelative ? at[k] : this.origin[k]);
    }
    const fed = words[E] * scale - (this.isRelative || this.feedsRelatively ? 0 : this.fed) || 0;
    this.fed += fed;
    const isArc = code === 2 || code === 3;
    if (fed > 0 && (code === 5 || (isArc && !this.arcsAreLevel))) {
      this.warnings.add('unsupported_feature', 'Splines, and arcs outside the XY plane, are drawn as straight lines.');
    } else if (fed > 0 && isArc && this.arc(code === 2, words, fed)) return;
    const goesAcross = target[0] !== at[0] || target[1] !== at[1];
    if (fed > 0 && goesAcross) this.extrudeTo(target[0], target[1], target[2], fed);
    else if (goesAcross || target[2] !== at[2]) this.recorder.lift();
    for (let k = 0; k < 3; k++) at[k] = target[k];
  }

  /** False if the words give no centre. */
  private arc(isClockwise: boolean, words: Words, fed: number): boolean {
    const [[x, y, z], [endX, endY, endZ]] = [this.at, this.target];
    let [i, j] = [words[I] * this.scale || 0, words[J] * this.scale || 0];
    const chord = Math.hypot(endX - x, endY - y);
    if (words[R] && chord > 0) {
      // A negative radius asks for the longer arc.
      const side = isClockwise === words[R] > 0 ? -1 : 1;
      const offset = side * Math.sqrt(Math.max(0, ((words[R] * this.scale) / chord) ** 2 - 0.25));
      [i, j] = [(endX - x) / 2 - (endY - y) * offset, (endY - y) / 2 + (endX - x) * offset];
    }
    const radius = Math.hypot(i, j);
    if (!radius) return false;
    const start = Math.atan2(-j, -i);
    const direction = isClockwise ? -1 : 1;
    const turn = chord === 0 ? 0 : (Math.atan2(endY - y - j, endX - x - i) - start) * direction;
    const sweep = turn > 0 ? turn : turn + 2 * Math.PI;
    const chords = Math.min(MOST_CHORDS, Math.ceil(sweep * Math.sqrt(radius / (8 * ARC_TOLERANCE))) || 1);
    for (let step = 1; step < chords; step++) {
      const angle = start + (direction * sweep * step) / chords;
      const height = z + ((endZ - z) * step) / chords;
      this.extrudeTo(x + i + radius * Math.cos(angle), y + j + radius * Math.sin(angle), height, fed / chords);
    }
    this.extrudeTo(endX, endY, endZ, fed / chords);
    return true;
  }

  private extrudeTo(x: number, y: number, z: number, fed: number): void {
    const { at } = this;
    if (!(Math.abs(x) + Math.abs(y) + Math.abs(z) + Math.abs(at[0]) + Math.abs(at[1]) + Math.abs(at[2]) < FARTHEST)) {
      throw damagedModel('The G-code prints at a place that no printer reaches.');
    }
    this.recorder.extrude(at, x, y, z, fed);
    at[0] = x;
    at[1] = y;
    at[2] = z;
  }
}
