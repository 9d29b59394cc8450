# The demonstrator's held belt, keys as columns, and the new views of S³.
include: common.yaml
render: {integrator: direct}
camera: {position: [0, 1, 12], look_at: [0, 0, 0]}
parts:
  bar: {type: box, size: [0.8, 0.4, 0.2]}
objects:
  - {type: demonstrator, name: held, twist: [120, 0, 200], scale: 0.6, translate: [-3, 1, 0]}
  - type: part
    use: bar
    name: spaced
    rotate: {spline: rational, spacing: root, span: [0, 1], keys: [{euler: [0, 0, 0]}, {euler: [60, 20, 0]}, {euler: [90, 70, 30]}, {euler: [20, 90, 80]}]}
    translate: {keys: {times: [0, 1], values: [[-1.8, 2, 0], [-1.6, 2.2, 0]]}}
  - {type: part, use: bar, rotate: {keys: {times: [0, 1], wxyz: [[1, 0, 0, 0], [0.5, 0.5, 0.5, 0.5]]}}, translate: [-0.6, 2.2, 0]}
  - {type: part, use: bar, rotate: {keys: {times: [0, 1], xyzw: [[0, 0, 0, 1], [0.5, 0.5, 0.5, 0.5]]}}, translate: [0.6, 2.2, 0]}
  - {type: surface, name: left, x: u, y: v, z: u*v, frame: coordinate, grid: [5, 5], translate: [1.4, 1.4, 0]}
  - {type: surface, name: right, x: u, y: v, z: u*v, frame: coordinate, roll: 50, grid: [5, 5], translate: [2.6, 1.4, 0]}
  - {type: s3_plot, of: spaced, view: vector, cubic: true, negative: true, pale: true, shells: 2, names: false, radius: 0.05, translate: [-2.6, -0.6, 0]}
  - {type: s3_plot, of: [spaced, {ring: x}], view: stereographic, reach: 1.5, path: false, rings: 3, ring_width: 0.8, ring_colors: path,
     ring_surface: 0.3, names: false, radius: 0.05, scale: 0.7, translate: [0, 0.2, 0]}
  - {type: s3_plot, of: [left, right], view: vector, lines: [3, 3], joins: 4, names: false, radius: 0.05, translate: [2.6, -0.6, 0]}
  - {type: s3_plot, of: held, view: two_balls, equator: true, names: false, radius: 0.05, scale: 0.5, translate: [-0.8, -2, 0]}
  - {type: s3_plot, of: spaced, view: gauss, names: false, radius: 0.05, scale: 0.5, translate: [1.6, -2, 0]}
