# Every spline, and every view of S³.
include: common.yaml
image: {background: transparent}
render: {integrator: direct}
camera: {position: [0, 2, 14], look_at: [0, 0, 0]}
parts:
  bar: {type: box, size: [1.2, 0.5, 0.3]}
objects:
  - {type: part, use: bar, name: slerp, translate: [-3.75, 2.4, 0], rotate: {spline: slerp, speed: constant, ease: smooth, keys: &keys [[0, {euler: [0, 0, 0]}], [0.4, {euler: [40, 20, 0]}], [0.8, {euler: [60, 70, 30]}], [1.2, {euler: [20, 90, 80]}]]}}
  - {type: part, use: bar, name: catmull, translate: [-2.25, 2.4, 0], rotate: {spline: catmull_rom, speed: keyed, ease: linear, keys: *keys}}
  - {type: part, use: bar, name: bezier, translate: [-0.75, 2.4, 0], rotate: {spline: bezier, keys: *keys}}
  - {type: part, use: bar, name: bspline, translate: [0.75, 2.4, 0], rotate: {spline: bspline, keys: *keys}}
  - {type: part, use: bar, name: rational, translate: [2.25, 2.4, 0], rotate: {spline: rational, keys: *keys}}
  - {type: part, use: bar, name: euler, translate: [3.75, 2.4, 0], rotate: [{spline: euler, keys: *keys}, {axis: -y, angle: 10}]}
  - {type: s3_plot, of: rational, view: stereographic, polygon: true, keys: true, names: false, radius: 0.06, translate: [-2.5, 0.3, 0]}
  - {type: s3_plot, of: bezier, view: slice, names: false, radius: 0.06, translate: [2.5, 0.3, 0]}
  - {type: s3_plot, of: {axis: z, angle: 400*time}, view: two_balls, names: false, radius: 0.06, translate: [0, -1.9, 0]}
  - {type: floor, material: {type: shadow_catcher}}
