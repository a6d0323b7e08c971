// Crops, straightens and encodes pictures. What their pixels mean is for Python to say.

// These are within the limits of source_picture.py, in bytes and in pixels.
const LARGEST_KEPT = 90_000;
const LONGEST_KEPT_SIDE = 1100;
const LONGEST_WORKING_SIDE = 3200;
const QUALITIES = [0.8, 0.6, 0.45];

/** A region of a canvas or image, on white paper of this size. */
function onPaper(source, [left, top, right, bottom], [width, height]) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  Object.assign(pen, { fillStyle: "#fff", imageSmoothingQuality: "high" }).fillRect(0, 0, width, height);
  pen.scale(width / (right - left), height / (bottom - top));
  pen.drawImage(source, -left, -top, source.naturalWidth ?? source.width, source.naturalHeight ?? source.height);
  return canvas;
}

const scaled = (sides, scale) => sides.map((side) => Math.max(Math.round(side * scale), 1));

/** The `data:` address of a region, [left, top, right, bottom] in the canvas's pixels, made small enough to keep with a pump. */
export function encodeRegion(canvas, region = [0, 0, canvas.width, canvas.height]) {
  const sides = [region[2] - region[0], region[3] - region[1]];
  const fits = (address) => address.length <= (LARGEST_KEPT * 4) / 3;
  for (let scale = Math.min(LONGEST_KEPT_SIDE / Math.max(...sides), 1); ; scale *= 0.8) {
    const small = onPaper(canvas, region, scaled(sides, scale));
    let address = small.toDataURL("image/png");
    for (const quality of QUALITIES) if (!fits(address)) address = small.toDataURL("image/jpeg", quality);
    if (fits(address)) return address;
  }
}

// A framing is eleven numbers from picture.py: a 3 × 3 matrix from old pixels to new, and the new size.
const numbersOf = (framing) => framing.split(",").map(Number);
const adjugate = ([a, b, c, d, e, f, g, h, i]) =>
  [e * i - f * h, c * h - b * i, b * f - c * e, f * g - d * i, a * i - c * g, c * d - a * f, d * h - e * g, b * g - a * h, a * e - b * d];
const project = ([a, b, c, d, e, f, g, h, i], [x, y]) => [a * x + b * y + c, d * x + e * y + f].map((v) => v / (g * x + h * y + i));

/** Where a place in one framing of a picture lies in another. */
export const reframed = (place, from, to) => project(numbersOf(to), project(adjugate(numbersOf(from)), place));

/** A canvas that shows an image in a framing, with white where the image ends. */
export function framed(image, framing) {
  const [back, [width, height]] = [adjugate(numbersOf(framing)), numbersOf(framing).slice(9)];
  const corners = [[0, 0], [width, 0], [width, height], [0, height]].map((corner) => project(back, corner));
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  const [left, top] = [xs, ys].map((each) => Math.max(Math.min(...each) - 2, 0));
  const [right, bottom] = [Math.min(Math.max(...xs) + 2, image.naturalWidth), Math.min(Math.max(...ys) + 2, image.naturalHeight)];
  // The browser does the scaling, since it averages all the pixels of a large photograph.
  const sides = [right - left, bottom - top].map((side) => Math.max(side, 1));
  const scale = (2 * width) / (Math.hypot(xs[1] - xs[0], ys[1] - ys[0]) + Math.hypot(xs[2] - xs[3], ys[2] - ys[3]));
  const [across, down] = scaled(sides, Math.min(scale, LONGEST_WORKING_SIDE / Math.max(...sides)));
  const old = onPaper(image, [left, top, left + sides[0], top + sides[1]], [across, down]).getContext("2d").getImageData(0, 0, across, down).data;
  const made = new ImageData(width, height);
  const pixels = made.data.fill(255);
  const [a, b, c, d, e, f, g, h, i] = back;
  const [xScale, yScale] = [across / sides[0], down / sides[1]];
  for (let y = 0.5, to = 0; y < height; y++) {
    for (let x = 0.5; x < width; x++, to += 4) {
      const depth = g * x + h * y + i;
      const u = ((a * x + b * y + c) / depth - left) * xScale - 0.5;
      const v = ((d * x + e * y + f) / depth - top) * yScale - 0.5;
      if (!(u >= 0 && v >= 0 && u < across - 1 && v < down - 1)) continue;
      const p = u - (u | 0);
      const q = v - (v | 0);
      for (let part = 0, at = 4 * ((v | 0) * across + (u | 0)); part < 3; part++, at++) {
        const below = at + 4 * across;
        pixels[to + part] = (old[at] * (1 - p) + old[at + 4] * p) * (1 - q) + (old[below] * (1 - p) + old[below + 4] * p) * q;
      }
    }
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d", { willReadFrequently: true }).putImageData(made, 0, 0);
  return canvas;
}

/** The red, green and blue of a canvas's pixels, row by row, in base64. */
export function pixelsOf(canvas) {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const count = (data.length / 4) * 3;
  for (let to = 0, from = 0; to < count; from += from % 4 === 2 ? 2 : 1) data[to++] = data[from];
  const pieces = [];
  for (let at = 0; at < count; at += 8192) pieces.push(String.fromCharCode.apply(null, data.subarray(at, Math.min(at + 8192, count))));
  return btoa(pieces.join(""));
}
