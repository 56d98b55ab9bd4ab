// Glyphs that readings need and code page 437 lacks. Each is 8 by 8, and is stretched to the size of any font.

/** The code of the first. */
export const EXTRA = 0x200;

// biome-ignore format: pictures
const SIGNS: Record<string, string[]> = {
  "€": ["  ####  ", " ##  ## ", "#####   ", " ##     ", "#####   ", " ##  ## ", "  ####  "],
  "℃": ["##  ### ", "## ##  #", "   ##   ", "   ##   ", "   ##   ", "   ##  #", "    ### "],
  "℉": ["## #####", "## ##   ", "   ##   ", "   #### ", "   ##   ", "   ##   ", "   ##   "],
  "‰": ["##   #  ", "##  #   ", "   #    ", "  #     ", " #      ", "#  ## ##", "   ## ##"],
  "…": ["", "", "", "", "", "## ## ##", "## ## ##"],
  "Δ": ["   #    ", "  ###   ", "  ###   ", " ## ##  ", " ## ##  ", "##   ## ", "####### "],
  "λ": ["###     ", "  ##    ", "  ##    ", "  ###   ", " ## ##  ", " ## ##  ", "##   ## "],
  "ρ": ["", "", " ####   ", "##  ##  ", "##  ##  ", "#####   ", "##      ", "##      "],
  "ω": ["", "", " #   #  ", "##   ## ", "## # ## ", "## # ## ", " ## ##  "],
  "≠": ["    ##  ", "   ##   ", "####### ", "  ##    ", "####### ", " ##     ", "##      "],
  "✓": ["", "      ##", "     ## ", "    ##  ", "## ##   ", " ###    ", "  #     "],
};

/** Five rows of three pixels, a digit in octal for each row. They are drawn twice as wide, raised or lowered. */
const SMALL = "75557 26227 71747 71317 55711 74717 74757 71122 75757 75717 02720 00700".split(" ");
const small = (rows: string): string[] =>
  [...rows].map((row) => [4, 2, 1].map((bit) => (Number(row) & bit ? "##" : "  ")).join(""));

const GLYPHS: [char: string, rows: string[]][] = [
  ...Object.entries(SIGNS),
  ...[..."⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"].map((char, nth): [string, string[]] => [char, small(SMALL[nth] as string)]),
  ...[..."₀₁₂₃₄₅₆₇₈₉₊₋"].map((char, nth): [string, string[]] => [char, ["", "", "", ...small(SMALL[nth] as string)]]),
];

export const EXTRAS = GLYPHS.map(([char]) => char);

/** `x` and `y` are from 0 to 7. */
export function isExtraLit(code: number, x: number, y: number): boolean {
  return GLYPHS[code - EXTRA]?.[1][y]?.[x] === "#";
}
