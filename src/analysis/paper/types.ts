import type { Options } from "../../options.js";

/** The options of `reproducePaper`. Progress counts the tables' rows and the claims. */
export interface PaperOptions extends Pick<Options, "signal" | "onProgress"> {
  /** Takes every step of the few runs of over 20,000, which are otherwise powers of one step's matrix. */
  everyStep?: boolean;
}

/** A printed figure beside the one computed here. */
export interface PaperFigure {
  cells: number;
  printed: number;
  computed: number;
  /** Whether the computed figure is within the report's `tolerance` of the printed one. */
  agrees: boolean;
}

/** One row of a table: a figure for each grid. */
export interface PaperRow {
  /** The sample solution or the operator. */
  sample: string;
  /** The scheme or its variant. */
  scheme: string;
  figures: PaperFigure[];
  /** The order that the last two computed figures show. */
  order: number;
  /** False where no known reading of the paper gives the printed figures. */
  reproducible: boolean;
}

/** One of the paper's tables, recomputed. */
export interface PaperTable {
  name: string;
  title: string;
  rows: PaperRow[];
}

/** A statement that the paper backs with a plot alone. */
export interface PaperClaim {
  name: string;
  /** What the paper states. */
  claim: string;
  /** What was computed here, in words and as numbers by name. */
  found: string;
  values: Record<string, number>;
  holds: boolean;
}

/** What `reproducePaper` finds. */
export interface PaperReport {
  source: string;
  /** The relative difference within which two figures agree. */
  tolerance: number;
  /** How many of the tables' figures agree, and how many do not. */
  agreeing: number;
  disagreeing: number;
  tables: PaperTable[];
  claims: PaperClaim[];
}
