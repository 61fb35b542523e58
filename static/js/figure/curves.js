// The lines and circles of a construction, each as a|z|² + b·z + c = 0, and where they cross.

import { add, arc, cross, distance, dot, length, normal, scale, sub, unit } from "./plane.js";

const STRAIGHT = 1e-9;

/** From the values of its function at 0, 1, −1 and i. */
export function fitted([level, east, west, north]) {
  const bend = (east + west) / 2 - level;
  const slope = [(east - west) / 2, north - bend - level];
  if (Math.abs(bend) < STRAIGHT * length(slope)) {
    return { through: scale(slope, -level / dot(slope, slope)), way: unit(normal(slope)) };
  }
  const centre = scale(slope, -0.5 / bend);
  return { centre, radius: Math.sqrt(dot(centre, centre) - level / bend) };
}

export function nearestOn({ through, way, centre, radius }, point) {
  if (centre) return add(centre, scale(unit(sub(point, centre)), radius));
  return add(through, scale(way, dot(sub(point, through), way)));
}

export function crossings(first, second) {
  if (!first.centre && !second.centre) {
    const sine = cross(first.way, second.way);
    const along = cross(sub(second.through, first.through), second.way) / sine;
    return Math.abs(sine) < STRAIGHT ? [] : [add(first.through, scale(first.way, along))];
  }
  const [circle, other] = first.centre ? [first, second] : [second, first];
  let line = other;
  if (other.centre) {
    const [gap, apart] = [sub(other.centre, circle.centre), distance(other.centre, circle.centre)];
    const share = 0.5 + (circle.radius ** 2 - other.radius ** 2) / (2 * apart ** 2);
    line = { through: add(circle.centre, scale(gap, share)), way: unit(normal(gap)) };
  }
  const foot = nearestOn(line, circle.centre);
  const square = 1 - (distance(foot, circle.centre) / circle.radius) ** 2;
  if (!(square > -STRAIGHT)) return [];
  const reach = circle.radius * Math.sqrt(Math.max(square, 0));
  return (square < STRAIGHT ? [0] : [reach, -reach]).map((by) => add(foot, scale(line.way, by)));
}

/** In pixels, across the whole frame. */
export function pathOf(curve, view, frame) {
  if (curve.centre) {
    const centre = view.toScreen(curve.centre);
    const radius = distance(centre, view.toScreen(add(curve.centre, [curve.radius, 0])));
    return radius > 0 ? arc(centre, radius, 0, 2 * Math.PI) : [];
  }
  const middle = view.toFigure(scale(frame, 0.5));
  const [foot, reach] = [nearestOn(curve, middle), distance(middle, view.toFigure([0, 0]))];
  return [-reach, reach].map((by) => view.toScreen(add(foot, scale(curve.way, by))));
}
