/**
 * Factors a tile so that no answer is silently wrong. `auto` keeps the Thomas algorithm's factors only where they
 * are known to be stable, and pivots otherwise. A forced method without that guarantee has every solve's residual
 * tested. A matrix that may be singular is tried on a right-hand side with no special direction, which a singular
 * one magnifies by about 1/ε, and is then tested exactly.
 */
import type { Method } from "../../options.js";
import { mapBands } from "../backend.js";
import { pivoting, thomas } from "./elimination.js";
import { cyclicReduction, hybrid, parallelCyclicReduction } from "./reduction.js";
import { ring } from "./ring.js";
import { isUnsolvable } from "./singular.js";
import {
  extractPairs,
  type Factors,
  from,
  type Matrix,
  paddedCount,
  type Rows,
  type Substitute,
  spoil,
  type Tile,
} from "./tile.js";

const OPEN_METHODS = { thomas, "cyclic-reduction": cyclicReduction, pcr: parallelCyclicReduction, hybrid };

/** The backward error that a forced method must reach, in roundings. It implies LAPACK's test. */
const ROUNDINGS_ALLOWED = 6;
const REFINEMENTS = 2;
const SUSPICIOUS_GROWTH = 2 ** 32;

/** What to factor. `rounding` is the unit roundoff of the precision that the user asked for. */
export interface TileRequest {
  rows: number;
  periodic: boolean;
  method: Method | "auto";
  rounding: number;
}

export interface SafeFactors {
  /** Gives NaN for a system that it cannot solve. */
  substitute: Substitute;
  /** The systems that are singular, or for which a general right-hand side gives no finite answer. */
  failed: number[];
}

/** A bound on the tile-sized arrays that `factorSafely` and its solves allocate. */
export const arraysNeeded = ({ method, periodic }: TileRequest): number =>
  method === "auto" || method === "pivoting" ? (periodic ? 12 : 8) : 20;

/** Refines each solve while its residual is too large, and gives up on the systems where it stays so. */
function tested(tile: Tile, matrix: Matrix, { rows, rounding }: TileRequest, substitute: Substitute): Substitute {
  const { lower, middle, upper } = matrix;
  const { kernels, pitch } = tile;
  const solve = (x: Rows): void => {
    const [rhs, rest] = [tile.copy(rows, x), tile.allocate(rows)];
    substitute(x);
    for (let round = 0; ; round++) {
      const sums = tile.zeros(2);
      kernels.residual(
        lower.at,
        middle.at,
        upper.at,
        rhs.at,
        x.at,
        rest.at,
        sums.at,
        rows * pitch,
        pitch,
        Number(tile.rowSum),
      );
      const wrong = tile.systemsWhere(
        (system) => !(tile.read(sums, system) <= ROUNDINGS_ALLOWED * rounding * tile.read(from(sums, 1), system)),
      );
      if (wrong.length === 0 || round === REFINEMENTS) {
        spoil(tile.view(x, rows), wrong, paddedCount(tile.count), tile.parts);
        return;
      }
      // Only the systems that need it are corrected, so that none depends on its neighbours.
      const chosen = tile.constant(0);
      for (const system of wrong) tile.view(chosen, 1)[system * tile.parts] = -1;
      substitute(rest);
      tile.deduct(rows, x, chosen, rest);
    }
  };
  return (x) => tile.briefly(() => solve(x));
}

function factorBy(tile: Tile, matrix: Matrix, { rows, periodic }: TileRequest, method: Method): Factors {
  if (method === "pivoting" || (periodic && rows === 1)) return pivoting(tile, matrix, rows, periodic);
  return periodic ? ring(tile, matrix, rows, OPEN_METHODS[method]) : OPEN_METHODS[method](tile, matrix, rows);
}

function screened(tile: Tile, matrix: Matrix, rows: number, substitute: Substitute): SafeFactors {
  const [suspects, overflowed] = tile.briefly(() => {
    const x = tile.allocate(rows);
    tile.kernels.probe(matrix.lower.at, matrix.middle.at, matrix.upper.at, x.at, rows * tile.pitch, tile.pitch);
    substitute(x);
    const large = tile.exceeding(SUSPICIOUS_GROWTH, rows, x);
    return [large, large.length > 0 ? tile.exceeding(Number.MAX_VALUE, rows, x) : []];
  });
  const pitch = paddedCount(tile.count);
  const singular = suspects.filter((system) => {
    const bands = mapBands(matrix, (band) => extractPairs(tile.view(band, rows), system, pitch, tile.parts));
    return isUnsolvable(bands, tile.rowSum);
  });
  return {
    failed: suspects.filter((system) => singular.includes(system) || overflowed.includes(system)),
    substitute(x) {
      substitute(x);
      if (singular.length > 0) spoil(tile.view(x, rows), singular, pitch, tile.parts);
    },
  };
}

/** Factors the tile's systems. The matrix's memory is free afterwards. */
export function factorSafely(tile: Tile, matrix: Matrix, request: TileRequest): SafeFactors {
  const { rows, periodic, method } = request;
  if (method === "auto" || method === "thomas") {
    const { top } = tile.workspace;
    const { stable, substitute } = factorBy(tile, matrix, request, "thomas");
    // The kernel's bound on the pivots' error rules out a singular open system, but does not cover a ring's last pivot.
    if (stable) return periodic ? screened(tile, matrix, rows, substitute) : { substitute, failed: [] };
    tile.workspace.top = top;
  }
  if (method === "auto" || method === "pivoting") {
    return screened(tile, matrix, rows, pivoting(tile, matrix, rows, periodic).substitute);
  }
  const kept = tile.copyMatrix(rows, matrix);
  return screened(tile, kept, rows, tested(tile, kept, request, factorBy(tile, kept, request, method).substitute));
}
