import { FilamentNotes } from './filament.js';
import { MOST_TOOLS } from './printer.js';
import type { ToolpathRecorder } from './toolpaths.js';

const NOTE =
  /^\s*(?:(type|feature)[: ]\s*|(width|line_width):|(height|layer_height):|(layer_change|change_layer|layer:\s*-?\d|layer \d)|(extruder_colour|filament_colour)\s*[=:]|(color_change),)/i;
const WASTE = /^(custom|skirt|brim|(wipe|prime)[ -](tower|pillar)|ooze shield)/i;
const COLOR = /#[\da-f]{6}/i;

/** Reads the comments in which slicers say what is being printed. */
export class SlicerNotes {
  /** Whether they mark where the first layer starts. */
  marksLayers = false;
  readonly filament = new FilamentNotes();
  private readonly lists = new Map<string, (string | undefined)[]>();
  private readonly changes: (string | undefined)[] = [];

  constructor(private readonly recorder: ToolpathRecorder) {}

  read(comment: string): void {
    const match = NOTE.exec(comment);
    if (!match) {
      this.filament.read(comment);
      return;
    }
    const { recorder } = this;
    const [start, feature, width, height, layer, setting] = match;
    const value = comment.slice(start.length);
    if (width) {
      recorder.statedWidth = Number.parseFloat(value) || 0;
      return;
    }
    recorder.lift();
    if (feature) recorder.isWaste = WASTE.test(value);
    else if (height) recorder.statedHeight = Number.parseFloat(value) || 0;
    else if (layer) this.startLayer();
    else if (setting) this.set(setting.toLowerCase(), value);
    else recorder.filament = MOST_TOOLS + this.changes.push(COLOR.exec(value)?.[0]) - 1;
  }

  /** As `#rrggbb`. A tool's colour comes before its filament's, unless all tools have the same. */
  colorOf(filament: number): string | undefined {
    if (filament >= MOST_TOOLS) return this.changes[filament - MOST_TOOLS];
    const tools = this.lists.get('extruder_colour') ?? [];
    return (new Set(tools).size > 1 && tools[filament]) || this.lists.get('filament_colour')?.[filament];
  }

  private startLayer(): void {
    this.recorder.isWaste = false;
    if (this.marksLayers) return;
    this.marksLayers = true;
    for (const path of this.recorder.paths) path.isWaste = true;
  }

  private set(setting: string, value: string): void {
    this.lists.set(
      setting,
      value.split(/[;,]/).map((entry) => COLOR.exec(entry)?.[0]),
    );
  }
}
