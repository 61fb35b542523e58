// Vectors in space, as [x, y, z] with z towards the viewer, and the convex solids that they span.

export const plus = (a, b) => a.map((v, i) => v + b[i]);
export const minus = (a, b) => a.map((v, i) => v - b[i]);
export const times = (a, k) => a.map((v) => v * k);
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const size = (a) => Math.hypot(...a);
export const unit = (a) => times(a, 1 / (size(a) || 1));
export const middle = (points) => times(points.reduce(plus), 1 / points.length);
export const cross = ([a, b, c], [d, e, f]) => [b * f - c * e, c * d - a * f, a * e - b * d];

const pairs = (items) => items.flatMap((a, i) => items.slice(0, i).map((b) => [b, a]));
const slack = (corners) => 1e-5 * Math.max(...corners.map((p) => size(minus(p, corners[0]))));
const height = (point, plane) => dot(minus(point, plane.point), plane.out);

/** Rodrigues' formula, about a unit axis through the origin. */
export function turned(point, axis, angle) {
  const along = times(axis, dot(point, axis) * (1 - Math.cos(angle)));
  return [times(point, Math.cos(angle)), times(cross(axis, point), Math.sin(angle))].reduce(
    plus,
    along,
  );
}

/** Null for three points in a line. */
export function planeThrough(a, b, c) {
  const out = cross(unit(minus(b, a)), unit(minus(c, a)));
  return size(out) > 1e-5 ? { point: a, out: unit(out) } : null;
}

export function facesOf(corners) {
  const [faces, near] = [[], slack(corners)];
  corners.forEach((a, i) => {
    for (const [b, c] of pairs(corners.slice(0, i))) {
      const plane = planeThrough(a, b, c);
      for (const face of plane ? [plane, { point: a, out: times(plane.out, -1) }] : []) {
        const isNew = faces.every((other) => dot(other.out, face.out) < 1 - 1e-9);
        if (isNew && corners.every((p) => height(p, face) < near)) {
          faces.push({ ...face, corners: corners.filter((p) => height(p, face) > -near) });
        }
      }
    }
  });
  return faces;
}

export function edgesOf(corners) {
  const faces = facesOf(corners);
  const shared = (ends) => faces.filter((face) => ends.every((p) => face.corners.includes(p)));
  return pairs(corners).filter((ends) => shared(ends).length > 1);
}

/** Does the line of sight from a point pass through the solid with these faces? */
export function hides(faces, point) {
  let [enters, leaves] = [0, Infinity];
  for (const face of faces) {
    const reach = -height(point, face) / (face.out[2] || 1e-300);
    if (face.out[2] < 0) enters = Math.max(enters, reach);
    else leaves = Math.min(leaves, reach);
  }
  return faces.length > 3 && leaves - enters > 10 * slack(faces.map((face) => face.point));
}

/** The polygon in which a plane cuts a solid, and the corners of the pieces on its two sides. */
export function cut(corners, plane) {
  const near = slack(corners);
  const section = corners.filter((p) => Math.abs(height(p, plane)) <= near);
  for (const [a, b] of edgesOf(corners)) {
    const [first, second] = [height(a, plane), height(b, plane)];
    if (Math.min(first, second) < -near && Math.max(first, second) > near) {
      section.push(plus(a, times(minus(b, a), first / (first - second))));
    }
  }
  if (section.length < 3) return { section: [], pieces: [] };
  const centre = middle(section);
  const across = minus(section[0], centre);
  const bearing = (p) =>
    Math.atan2(dot(minus(p, centre), cross(plane.out, across)), dot(minus(p, centre), across));
  const sides = [1, -1].map((side) => corners.filter((p) => side * height(p, plane) > near));
  return {
    section: section.sort((a, b) => bearing(a) - bearing(b)),
    pieces: sides.filter((side) => side.length).map((side) => [...side, ...section]),
  };
}

/** Pyramids on the faces, all with one corner as their apex. A tetrahedron is cut from its middle. */
export function dissect(corners) {
  const apex = corners.length > 4 ? corners[0] : middle(corners);
  const bases = facesOf(corners).filter((face) => !face.corners.includes(apex));
  return bases.map((face) => [apex, ...face.corners]);
}
