// Ticks, arrows, arcs and right-angle marks, in pixels, and the places where values may stand.

import {
  add, arc, centroid, cross, distance, dot, mix, normal, polar, scale, sub, sweep, unit,
} from "./plane.js";

const SHAPES = { ticks: [[0, 6], [0, -6]], arrows: [[-4, 5], [3, 0], [-4, -5]] };
const SQUARE = 12;
const RING = 4;

/** Returns {paths, braces, values}: lines to draw, and texts with their places, best first. */
export function signsFor(marks, at) {
  const signs = { paths: [], braces: [], values: [] };
  const byPart = new Map();
  for (const mark of marks) {
    const [kind, ...names] = mark.part;
    const key = `${kind} ${names.length === 3 ? names[1] : ""} ${[...names].sort()}`;
    if (!byPart.has(key)) byPart.set(key, { kind, names, corners: names.map((n) => at[n]), marks: [] });
    byPart.get(key).marks.push(mark);
  }
  const parts = [...byPart.values()];
  const taken = Object.values(at);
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

function signSegment({ corners, marks }, at, taken, signs) {
  // Parallel segments must agree on a direction, whichever way round they are named.
  const [a, b] = [...corners].sort((p, q) => dot(sub(p, q), [1, -0.37]));
  const way = unit(sub(b, a));
  const middle = mix(a, b, 0.5);
  const inwards = dot(normal(way), sub(centroid(Object.values(at)), middle)) > 1;
  const out = scale(normal(way), inwards ? -1 : 1);
  // With a point in between, a tick or a value would seem to belong to one piece: brace the whole.
  const divided = Object.values(at).some((p) =>
    Math.abs(cross(way, sub(p, a))) < 0.01 && dot(sub(p, a), way) > 1 && dot(sub(b, p), way) > 1);
  let measured = middle;
  if (divided && marks.some(({ kind }) => kind !== "arrows")) {
    const rises = [34, -34, 52, -52];
    measured = roomiest(rises.map((rise) => add(middle, scale(out, rise))), taken, 17);
    signs.braces.push(Array.from({ length: 41 }, (_, i) =>
      add(mix(a, b, i / 40), scale(sub(measured, middle), Math.sin((Math.PI * i) / 40) ** 0.6))));
    taken.push(measured);
  }
  for (const { kind, count, text } of marks) {
    if (kind === "label") {
      const side = measured === middle ? out : unit(sub(measured, middle));
      const slides = [0, 14, -14].map((slide) => add(measured, scale(way, slide)));
      const places = [14, -14, 20, -20, 28, -28, 40].flatMap((far) =>
        slides.map((place) => add(place, scale(side, far))));
      signs.values.push({ text, places });
    } else if (kind in SHAPES) {
      const shares = kind === "ticks" ? [0.5, 0.42, 0.58] : [0.5, 0.62, 0.38, 0.72, 0.28];
      const ticked = kind === "arrows" && !divided && marks.some((m) => m.kind === "ticks");
      const centre = kind === "ticks" && divided
        ? measured
        : roomiest(shares.slice(ticked ? 1 : 0).map((t) => mix(a, b, t)), taken, 20);
      taken.push(centre);
      for (let i = 0; i < count; i++) {
        const shift = (kind === "ticks" ? 4.5 : 6.5) * (i - (count - 1) / 2);
        signs.paths.push(SHAPES[kind].map(([along, across]) =>
          add(centre, add(scale(way, along + shift), scale(normal(way), across)))));
      }
    }
  }
}

function roomiest(places, taken, enough) {
  const room = (place) => Math.min(enough, ...taken.map((other) => distance(place, other)));
  return places.reduce((best, place) => (room(place) > room(best) + 0.01 ? place : best));
}

function signAngle(angle, smaller, signs) {
  const { corners: [a, vertex, b], marks, start, turn } = angle;
  const arm = Math.min(distance(a, vertex), distance(b, vertex));
  const right = marks.some(({ kind }) => kind === "right");
  if (right) {
    const side = Math.min(SQUARE, arm / 3);
    const [u, v] = [polar(side, start), polar(side, start + turn)];
    signs.paths.push([add(vertex, u), add(vertex, add(u, v)), add(vertex, v)]);
    angle.reach = side * Math.SQRT2;
  } else {
    let radius = Math.min(17 + 7 / Math.max(Math.abs(turn), 0.1), 42, arm * 0.42);
    for (const other of smaller.filter(({ names }) => names[1] === angle.names[1])) {
      const apart = Math.abs(sweep(bisector(angle), [0, 0], bisector(other)).turn);
      const overlap = (Math.abs(turn) + Math.abs(other.turn)) / 2 - apart;
      if (overlap > 0.01) radius = Math.max(radius, other.reach + 9);
      // Neighbours at one radius would read as a single arc.
      else if (overlap > -0.01 && Math.abs(radius - other.radius) < 5) radius = other.radius + 6;
    }
    const count = marks.find(({ kind }) => kind === "arcs")?.count ?? 1;
    for (let i = 0; i < count; i++) signs.paths.push(arc(vertex, radius + RING * i, start, turn));
    Object.assign(angle, { radius, reach: radius + RING * (count - 1) });
  }
  for (const { text } of marks.filter(({ kind }) => kind === "label")) {
    const places = [12, 17, 23, 30, 38, 48, 60, 76].flatMap((far) =>
      [0.5, 0.3, 0.7].map((t) => add(vertex, polar(angle.reach + far, start + turn * t))));
    signs.values.push({ text, places });
  }
}

const bisector = ({ start, turn }) => polar(1, start + turn / 2);
