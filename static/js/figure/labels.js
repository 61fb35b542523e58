// Puts each name and value where it touches no other, no point and as little ink as can be.

import { add, centroid, distance, heading, mix, polar, sub } from "./plane.js";

const WAYS = 24;
const NEAR = 130; // no label strays further than this from its first choice
const AIR = 5; // the room that a label likes between itself and a line

/**
 * `measure(text, kind)` gives half a label's [width, height]; `values` come from signs.js.
 * Returns [{text, kind, place}], the points' names first.
 */
export function placeLabels({ at, values, paths, frame, measure }) {
  const middle = centroid(Object.values(at));
  const names = Object.entries(at).map(([text, point]) => {
    const half = measure(text, "name");
    return { text, kind: "name", half, places: around(point, half, heading(sub(point, middle))) };
  });
  const labels = [
    ...names,
    ...values.map((value) => ({ ...value, kind: "value", half: measure(value.text, "value") })),
  ];
  const ink = paths.flatMap(dotted);
  for (const label of labels) {
    const near = ink.filter((spot) => distance(spot, label.places[0]) < NEAR);
    label.costs = label.places.map(
      (place, rank) =>
        (4 * rank) / label.places.length + standingCost(place, label.half, near, at, frame),
    );
  }
  // Values have fewer choices, so they go first; further passes let early labels make way.
  const order = [...labels].reverse();
  for (const label of [...order, ...order, ...order]) {
    const others = labels.filter((other) => other !== label && other.place);
    const costs = label.places.map((place, rank) =>
      others.reduce((sum, other) => {
        const room = gap(place, add(label.half, other.half), other.place);
        return sum + (room < 1 ? 1000 - room : Math.max(0, AIR - room));
      }, label.costs[rank]),
    );
    label.place = label.places[costs.indexOf(Math.min(...costs))];
  }
  return labels.map(({ text, kind, place }) => ({ text, kind, place }));
}

/** Rings of places about a point, nearest first, each starting from the outward direction. */
function around(point, [width, height], outwards) {
  return [9, 15, 25].flatMap((far) =>
    Array.from({ length: WAYS }, (_, i) => {
      const [x, y] = polar(
        1,
        outwards + (2 * Math.PI * Math.ceil(i / 2) * (i % 2 ? 1 : -1)) / WAYS,
      );
      return add(point, [x * (width + far + 2), y * (height + far)]);
    }),
  );
}

function standingCost(place, half, ink, at, frame) {
  let room = AIR;
  let covered = 0;
  for (const spot of ink) {
    const clear = gap(place, half, spot);
    room = Math.min(room, clear);
    if (clear < 0) covered++;
  }
  const hidesPoint = Object.values(at).some((point) => gap(place, half, point) < 4);
  const outside = place.some((v, axis) => v < half[axis] || v > frame[axis] - half[axis]);
  return 0.5 * (AIR - room) + (covered ? 8 + covered : 0) + (hidesPoint + outside) * 200;
}

/** How far a spot lies outside a box; negative within it. */
function gap(centre, half, spot) {
  return Math.max(Math.abs(spot[0] - centre[0]) - half[0], Math.abs(spot[1] - centre[1]) - half[1]);
}

function dotted(path) {
  return path.slice(1).flatMap((end, i) => {
    const pieces = Math.min(400, Math.ceil(distance(path[i], end) / 4)) || 1;
    return Array.from({ length: pieces + 1 }, (_, k) => mix(path[i], end, k / pieces));
  });
}
