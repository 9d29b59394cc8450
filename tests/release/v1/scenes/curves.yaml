# Every node that is made of triangles.
include: common.yaml
camera: {position: [1, 2, 14], look_at: [0, 0, 0]}
lights: night
objects:
  - {type: mesh, file: wedge.obj, up: z, fit: 1.6, crease: 30, translate: [-3.3, 2.3, 0], deform: {type: twist, rate: 20}}
  - {type: arrow, from: [-1.6, 1.6, 0], to: [-0.6, 3, 0], radius: 0.12}
  - {type: axes, length: 1.2, radius: 0.06, names: [], translate: [0.5, 1.8, 0]}
  - {type: tube, name: knot, radius: 0.15, frame: closed, segments: 100, scale: 0.8, translate: [3.3, 2.2, 0], path: {type: torus_knot, p: 2, q: 3, major: 0.9, minor: 0.35}}
  - {type: ribbon, width: 0.4, thickness: 0.05, frame: frenet, roll: 30, triads: 3, triad_size: 0.5, segments: 60, rotate: {axis: x, angle: 90}, translate: [-3.3, 0, 0], path: {type: helix, radius: 0.6, pitch: 0.9, turns: 2}}
  - {type: tube, radius: 0.2, frame: geodesic, roll: 10, triads: 2, triad_size: 0.4, segments: 40, translate: [-1, 0, 0], path: {type: formula, x: t, y: 0.5*sin(4*t), z: t/2, from: -0.8, to: 0.8}}
  - {type: ribbon, frame: parallel, segments: 40, translate: [1.3, 0, 0], path: {type: points, closed: true, points: [[-0.7, 0, 0], [0, 0.7, 0.3], [0.7, 0, 0], [0, -0.7, 0.3]]}}
  - {type: demonstrator, name: moved, moves: [i, {element: 3}], group: tetrahedral, seconds: 0.4, pause: 0.1, caption: false, length: 1.4, width: 0.5, thickness: 0.05, rotate: {axis: x, angle: -90}, translate: [3.5, -1.5, 0]}
  - {type: demonstrator, name: tracked, track: {axis: [0, 1, 1], angle: 100*time}, tag: {type: box, size: 0.4}, width: 0.5, rotate: {axis: y, angle: 90}, translate: [-3.8, -2.4, 0]}
  - {type: s3_plot, of: [knot, moved], view: vector, left: {axis: x, angle: 20}, right: {axis: y, angle: 10}, radius: 0.08, palette: [red, blue], keys: false, polygon: false, marker: true, sphere: true, sphere_color: white, sphere_opacity: 0.2, names: false, translate: [0.5, -2.3, 0]}
