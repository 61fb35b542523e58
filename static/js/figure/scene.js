// From a drawing and its coordinates to what the board paints.

import { placeLabels } from "./labels.js";
import { add, arc, bounds, distance, mix, outline, scale, sub, sweep, unit } from "./plane.js";
import { signsFor } from "./signs.js";

/** The map between the figure's coordinates and pixels under which all of it is in view. */
export function fit(drawing, points, frame) {
  const [low, high] = bounds(Object.values(points));
  // A circle through three points almost in a line would shrink them to a speck: crop it.
  const circles = traced([...drawing.strokes, ...drawing.added_strokes], points).filter(
    (path) => distance(...bounds(path)) < 4 * distance(low, high),
  );
  const corners = bounds([low, high, ...circles.flatMap(bounds)]);
  const margin = 15 + 0.095 * Math.min(...frame);
  const size = sub(corners[1], corners[0]);
  const zoom = Math.min(...frame.map((side, axis) => (side - 2 * margin) / (size[axis] || 1e-9)));
  const [middle, centre] = [mix(...corners, 0.5), scale(frame, 0.5)];
  const flip = ([x, y]) => [x, -y];
  return {
    toScreen: (point) => add(centre, flip(scale(sub(point, middle), zoom))),
    toFigure: (pixel) => add(middle, flip(scale(sub(pixel, centre), 1 / zoom))),
  };
}

/** Everything but the lighting. `at` holds the points in pixels. */
export function compose(drawing, at, frame, measure, ownLayers = {}, notes = []) {
  const [stroke, added] = [traced(drawing.strokes, at), traced(drawing.added_strokes, at)];
  const signs = signsFor(drawing.marks, at, [...stroke, ...added]);
  const layers = { stroke, added, sign: signs.paths, brace: signs.braces, gauge: signs.gauges };
  Object.assign(layers, ownLayers);
  const paths = Object.values({ ...layers, trail: [] }).flat();
  return { at, layers, labels: placeLabels({ at, values: [...signs.values, ...notes], paths, frame, measure }) };
}

/** A solid in pieces. One name may stand at several `places`, so each gets a key of its own. */
export function composeApart(layers, places, frame, measure) {
  const at = Object.fromEntries(places.map(([name, place], i) => [`${name} ${i}`, place]));
  const bare = (text) => text.split(" ")[0];
  const paths = Object.values(layers).flat();
  const size = (text, kind) => measure(bare(text), kind);
  const labels = placeLabels({ at, values: [], paths, frame, measure: size });
  return { at, layers, labels: labels.map((label) => ({ ...label, text: bare(label.text) })) };
}

/** The scene with `parts` lit. Parts that name a point not yet drawn are passed over. */
export function light({ at, layers, labels }, drawing, parts) {
  const known = parts.filter(([, ...names]) => names.every((name) => Object.hasOwn(at, name)));
  const named = new Set(known.flatMap(([, ...names]) => names));
  const [areas, lines] = [[], []];
  for (const [kind, ...names] of known) {
    const corners = names.map((name) => at[name]);
    if (kind.startsWith("circle") && drawing.body) continue;
    if (kind === "angle") {
      const [a, vertex, b] = corners;
      const { start, turn } = sweep(a, vertex, b);
      const radius = Math.min(46, 0.6 * distance(a, vertex), 0.6 * distance(b, vertex));
      areas.push(anticlockwise([vertex, ...arc(vertex, radius, start, turn), vertex]));
      const along = (end) => add(vertex, scale(unit(sub(end, vertex)), 1.6 * radius));
      lines.push([along(a), vertex, along(b)]);
    } else if (kind !== "point") {
      lines.push(outline(kind, corners));
      if (kind === "polygon") areas.push(anticlockwise(outline(kind, corners)));
    }
  }
  const styled = (base, name) =>
    [base, drawing.added_points.includes(name) && "new", named.has(name) && "lit"]
      .filter(Boolean)
      .join(" ");
  return {
    layers: { ...layers, "lit-area": areas, "lit-line": lines, "lit-edge": lines },
    dots: Object.entries(at).map(([name, place]) => ({ place, style: styled("dot", name) })),
    labels: labels.map((label) => ({
      ...label,
      style: label.kind === "name" ? styled("name", label.text) : "value",
    })),
  };
}

function traced(parts, at) {
  return parts.map(([kind, ...names]) =>
    outline(
      kind,
      names.map((name) => at[name]),
    ),
  );
}

/** Areas of one path that wind opposite ways would cancel where they overlap. */
function anticlockwise(path) {
  const area = path.slice(1).reduce((sum, [x, y], i) => sum + path[i][0] * y - path[i][1] * x, 0);
  return area < 0 ? [...path].reverse() : path;
}
