// Crops, straightens and encodes pictures. What their pixels mean is for Python to say.

// These are within the limits of source_picture.py, in bytes and in pixels.
const LARGEST_KEPT = 90_000;
const LONGEST_KEPT_SIDE = 1100;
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
