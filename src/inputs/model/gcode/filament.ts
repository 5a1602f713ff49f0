// How much plastic a unit of E stands for.

/** A slicer's word for the diameter, with one value for each tool. */
const DIAMETERS = /^\s*(?:filament_?diameters?|fiber_dia_mm)\s*[=:,]\s*([\d.,;|\s]+)/i;
const ONE_DIAMETER = /^\s*filament diameter(?: #(\d+))?\s*[=:]\s*([\d.]+)/i;
const VOLUMETRIC = /^\s*(?:flavor:\s*(?:ultigcode|.*volumetric)|use_volumetric_e\s*=\s*1)/i;
/** Cura states no diameter unless it was changed, but its printers that take thick filament can be told. */
const THICK =
  /^\s*(?:flavor:\s*(?:griffin|cheetah)|target_machine\.name:\s*(?:ultimaker (?!method|sketch)|lulzbot taz [56]))/i;
const CURA_SETTINGS = /^SETTING_\d /;
const LONGEST_SETTINGS = 2 ** 18;
const [THIN_DIAMETER, THICK_DIAMETER] = [1.75, 2.85];

/** Slicers put their settings at either end of the file, so this is asked only once all of it has been read. */
export class FilamentNotes {
  private diameters: number[] = [];
  private usualDiameter = THIN_DIAMETER;
  private isVolumetric = false;
  /** Cura cuts them into lines anywhere. */
  private curaSettings = '';

  read(comment: string): void {
    const [, list] = DIAMETERS.exec(comment) ?? [];
    const [, tool = 1, diameter] = ONE_DIAMETER.exec(comment) ?? [];
    if (list) this.diameters = list.split(/[,;|]/).map(Number);
    else if (diameter && +tool <= 64) this.diameters[+tool - 1] = +diameter;
    else if (VOLUMETRIC.test(comment)) this.isVolumetric = true;
    else if (THICK.test(comment)) this.usualDiameter = THICK_DIAMETER;
    else if (CURA_SETTINGS.test(comment) && this.curaSettings.length < LONGEST_SETTINGS) {
      this.curaSettings += comment.replace(CURA_SETTINGS, '');
    }
  }

  /** Gives the cubic millimetres in a unit of E for each tool. */
  volumes(): (tool: number) => number {
    const ofCura = [...this.curaSettings.matchAll(/material_diameter = ([\d.]+)/g)].map(([, value]) => Number(value));
    const diameters = this.diameters.length > 0 ? this.diameters : ofCura;
    return (tool) =>
      this.isVolumetric ? 1 : (Math.PI / 4) * (diameters[tool] || diameters[0] || this.usualDiameter) ** 2;
  }
}
