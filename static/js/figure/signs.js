// Ticks, arrows, arcs and right-angle marks, in pixels, and the places where values may stand.

import {
  add,
  arc,
  centroid,
  cross,
  distance,
  dot,
  mix,
  normal,
  polar,
  scale,
  sub,
  sweep,
  unit,
} from "./plane.js";

const SHAPES = {
  ticks: [
    [0, 6],
    [0, -6],
  ],
  arrows: [
    [-4, 5],
    [3, 0],
    [-4, -5],
  ],
};
const SQUARE = 12;
const RING = 4;

/**
 * Returns lines to draw: `paths` state facts, while `braces` and `gauges` only show which segment
 * or angle is meant. `values` are texts with their possible places, best first.
 */
export function signsFor(marks, at, strokes) {
  const signs = { paths: [], braces: [], gauges: [], values: [] };
  const byPart = new Map();
  for (const mark of marks) {
    const [kind, ...names] = mark.part;
    const key = `${kind} ${names.length === 3 ? names[1] : ""} ${[...names].sort()}`;
    if (!byPart.has(key))
      byPart.set(key, { kind, names, corners: names.map((n) => at[n]), marks: [] });
    byPart.get(key).marks.push(mark);
  }
  const parts = [...byPart.values()];
  const taken = [...Object.values(at), ...crossings(strokes.filter((path) => path.length === 2))];
  for (const part of parts.filter(({ kind }) => kind === "segment")) {
    signSegment(part, at, taken, signs);
  }
  const angles = parts
    .filter(({ kind }) => kind === "angle")
    .map((part) => ({ ...part, ...sweep(...part.corners) }))
    .sort((a, b) => Math.round(1e6 * (Math.abs(a.turn) - Math.abs(b.turn))));
  angles.forEach((angle, i) => signAngle(angle, angles.slice(0, i), signs));
  return signs;
}

function crossings(segments) {
  return segments.flatMap(([a, b], i) =>
    segments.slice(0, i).flatMap(([c, d]) => {
      const [u, v, w] = [sub(b, a), sub(d, c), sub(c, a)];
      const shares = [cross(w, v) / cross(u, v), cross(w, u) / cross(u, v)];
      return shares.every((t) => t > 0.01 && t < 0.99) ? [mix(a, b, shares[0])] : [];
    }),
  );
}

function signSegment({ names, marks }, at, taken, signs) {
  // Arrows point the way in which their segment is named.
  const ends = marks.find(({ kind }) => kind === "arrows")?.part.slice(1) ?? names;
  const [a, b] = ends.map((name) => at[name]);
  const way = unit(sub(b, a));
  const middle = mix(a, b, 0.5);
  const inwards = dot(normal(way), sub(centroid(Object.values(at)), middle)) > 1;
  const out = scale(normal(way), inwards ? -1 : 1);
  // With a point in between, a tick or a value would seem to belong to one piece: brace the whole.
  const divided = Object.values(at).some(
    (p) =>
      Math.abs(cross(way, sub(p, a))) < 0.01 && dot(sub(p, a), way) > 1 && dot(sub(b, p), way) > 1,
  );
  let measured = middle;
  if (divided && marks.some(({ kind }) => kind !== "arrows")) {
    const rises = [34, -34, 52, -52];
    measured = roomiest(
      rises.map((rise) => add(middle, scale(out, rise))),
      taken,
      17,
    );
    signs.braces.push(
      Array.from({ length: 41 }, (_, i) =>
        add(mix(a, b, i / 40), scale(sub(measured, middle), Math.sin((Math.PI * i) / 40) ** 0.6)),
      ),
    );
    taken.push(measured);
  }
  for (const { kind, count, text } of marks) {
    if (kind === "label") {
      const side = divided ? unit(sub(measured, middle)) : out;
      const slides = [0, 14, -14].map((slide) => add(measured, scale(way, slide)));
      const places = (divided ? [13, 20, 0, 28] : [14, -14, 20, -20, 28, -28, 40]).flatMap((far) =>
        slides.map((place) => add(place, scale(side, far))),
      );
      signs.values.push({ text, places });
    } else if (kind in SHAPES) {
      const shares = kind === "ticks" ? [0.5, 0.4, 0.6, 0.3, 0.7] : [0.5, 0.62, 0.38, 0.72, 0.28];
      const ticked = kind === "arrows" && !divided && marks.some((m) => m.kind === "ticks");
      const centre =
        kind === "ticks" && divided
          ? measured
          : roomiest(
              shares.slice(ticked ? 1 : 0).map((t) => mix(a, b, t)),
              taken,
              20,
            );
      taken.push(centre);
      for (let i = 0; i < count; i++) {
        const shift = (kind === "ticks" ? 4.5 : 6.5) * (i - (count - 1) / 2);
        signs.paths.push(
          SHAPES[kind].map(([along, across]) =>
            add(centre, add(scale(way, along + shift), scale(normal(way), across))),
          ),
        );
      }
    }
  }
}

function roomiest(places, taken, enough) {
  const room = (place) => Math.min(enough, ...taken.map((other) => distance(place, other)));
  return places.reduce((best, place) => (room(place) > room(best) + 0.01 ? place : best));
}

function signAngle(angle, smaller, signs) {
  const {
    corners: [a, vertex, b],
    marks,
    start,
    turn,
  } = angle;
  const arm = Math.min(distance(a, vertex), distance(b, vertex));
  const right = marks.some(({ kind }) => kind === "right");
  const beside = smaller
    .filter(({ names }) => names[1] === angle.names[1])
    .map((other) => {
      const apart = Math.abs(sweep(bisector(angle), [0, 0], bisector(other)).turn);
      return { ...other, overlap: (Math.abs(turn) + Math.abs(other.turn)) / 2 - apart };
    });
  if (right) {
    const crowded = beside.filter((other) => other.overlap > 0.01 && other.square).length;
    const side = Math.min(SQUARE + 10 * crowded, arm / 3);
    const [u, v] = [polar(side, start), polar(side, start + turn)];
    signs.paths.push([add(vertex, u), add(vertex, add(u, v)), add(vertex, v)]);
    Object.assign(angle, { square: true, reach: side * Math.SQRT2 });
  } else {
    let radius = Math.min(21 + 8 / Math.max(Math.abs(turn), 0.1), 46, arm * 0.33);
    for (const { overlap, ...other } of beside) {
      if (overlap > 0.01) radius = Math.max(radius, other.reach + 9);
      // Neighbours at one radius would read as a single arc.
      else if (overlap > -0.01 && Math.abs(radius - other.radius) < 5) radius = other.radius + 6;
    }
    const arcs = marks.find(({ kind }) => kind === "arcs");
    const [count, layer] = arcs ? [arcs.count, signs.paths] : [1, signs.gauges];
    for (let i = 0; i < count; i++) layer.push(arc(vertex, radius + RING * i, start, turn));
    Object.assign(angle, { radius, reach: radius + RING * (count - 1) });
  }
  for (const { text } of marks.filter(({ kind }) => kind === "label")) {
    const places = [12, 17, 23, 30, 38, 48, 60, 76].flatMap((far) =>
      [0.5, 0.3, 0.7].map((t) => add(vertex, polar(angle.reach + far, start + turn * t))),
    );
    signs.values.push({ text, places });
  }
}

const bisector = ({ start, turn }) => polar(1, start + turn / 2);
