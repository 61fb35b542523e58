// Vectors of the plane, as [x, y].

export const add = (a, b) => [a[0] + b[0], a[1] + b[1]];
export const sub = (a, b) => [a[0] - b[0], a[1] - b[1]];
export const scale = (a, k) => [a[0] * k, a[1] * k];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
export const cross = (a, b) => a[0] * b[1] - a[1] * b[0];
export const length = (a) => Math.hypot(a[0], a[1]);
export const distance = (a, b) => length(sub(a, b));
export const unit = (a) => scale(a, 1 / (length(a) || 1));
export const normal = (a) => [-a[1], a[0]];
export const mix = (a, b, t) => add(a, scale(sub(b, a), t));
export const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];
export const heading = (a) => Math.atan2(a[1], a[0]);
export const centroid = (points) => scale(points.reduce(add, [0, 0]), 1 / points.length);

export function bounds(points) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return [
    [Math.min(...xs), Math.min(...ys)],
    [Math.max(...xs), Math.max(...ys)],
  ];
}

/** The direction in which the smaller angle at `vertex` starts, and its signed size. */
export function sweep(a, vertex, b) {
  const [u, v] = [sub(a, vertex), sub(b, vertex)];
  return { start: heading(u), turn: Math.atan2(cross(u, v), dot(u, v)) };
}

export function arc(centre, radius, start, turn) {
  const pieces = Math.min(360, Math.ceil(Math.abs(turn) * Math.max(6, radius / 8)) + 1);
  return Array.from({ length: pieces + 1 }, (_, i) =>
    add(centre, polar(radius, start + (turn * i) / pieces)),
  );
}

/** The circle of a "circle" or "circle3" part; null for any other, or for three in a line. */
export function circleOf(kind, [a, b, c]) {
  if (kind === "circle") return { centre: a, radius: distance(a, b) };
  if (kind !== "circle3") return null;
  const [u, v] = [sub(b, a), sub(c, a)];
  const offset = scale(normal(sub(scale(u, dot(v, v)), scale(v, dot(u, u)))), 0.5 / cross(u, v));
  return Number.isFinite(length(offset))
    ? { centre: add(a, offset), radius: length(offset) }
    : null;
}

/** The line that a part draws through its corners. */
export function outline(kind, corners) {
  const circle = circleOf(kind, corners);
  if (circle) return arc(circle.centre, circle.radius, 0, 2 * Math.PI);
  return kind === "polygon" ? [...corners, corners[0]] : corners;
}
