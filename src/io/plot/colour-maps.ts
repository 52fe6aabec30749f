// Colour maps drawn through Oklab, a space in which equal distances look equally large. Lightness is linear in the
// value, so equal steps of the field look equal, in grey print too.

/** Red, green and blue in sRGB, each from 0 to 255. */
export type Colour = readonly [red: number, green: number, blue: number];

/** A colour for each fraction from 0 to 1. */
export type ColourMap = (fraction: number) => Colour;

function fromOklch(lightness: number, chroma: number, degrees: number): Colour {
  const a = chroma * Math.cos((degrees * Math.PI) / 180);
  const b = chroma * Math.sin((degrees * Math.PI) / 180);
  const long = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const medium = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const short = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  const encode = (linear: number): number =>
    255 * Math.min(1, linear > 0.0031308 ? 1.055 * linear ** (1 / 2.4) - 0.055 : Math.max(0, 12.92 * linear));
  return [
    encode(4.0767416621 * long - 3.3077115913 * medium + 0.2309699292 * short),
    encode(-1.2684380046 * long + 2.6097574011 * medium - 0.3413193965 * short),
    encode(-0.0041960863 * long - 0.7034186147 * medium + 1.707614701 * short),
  ];
}

/** Deep violet through teal to yellow, for a field of one sign. */
export const sequential: ColourMap = (fraction) =>
  fromOklch(0.28 + 0.64 * fraction, 0.09 + 0.09 * (fraction - 0.35) ** 2 * (2 + 0.4 * fraction), 308 - 206 * fraction);

/** Blue through near-white to red, for a field of both signs with zero in the middle. */
export const diverging: ColourMap = (fraction) => {
  const distance = Math.abs(2 * fraction - 1);
  const [chroma, hue] = fraction < 0.5 ? [0.135, 232 + 30 * distance] : [0.165, 58 - 38 * distance];
  return fromOklch(0.975 - 0.575 * distance, chroma * Math.sin(2 * distance), hue);
};

/** The circle of hues at one lightness, for a phase. */
export const cyclic: ColourMap = (fraction) => fromOklch(0.74, 0.125, 360 * fraction + 210);

/** The perceptually uniform colour maps of the package's plots, for drawing a field in the same colours. */
export const colourMaps = Object.freeze({ sequential, diverging, cyclic });
