# Hopf's fibration. The frames that share one axis are a great circle on S³, and any two such circles link once.
# Each dot on the small sphere is an axis, and has the colour of its circle. A parallel of axes gives a torus.
version: 1
image: {size: [960, 720], background: "#11172b"}
render: {samples: 32, denoise: true}
camera: {position: [0.65, 7, 11], look_at: [0.65, -0.1, 0], fov: 22.5}
objects:
  - &fibres
    type: s3_plot
    of:
      - {spline: euler, keys: [[0, {euler: [160, 0, 0]}], [1, {euler: [160, 0, 360]}]]}
      - {spline: euler, keys: [[0, {euler: [122, 0, 0]}], [1, {euler: [122, 0, 230]}]]}
      - {spline: euler, keys: [[0, {euler: [80, 0, 30]}], [1, {euler: [80, 0, 180]}]]}
    view: stereographic
    reach: 10
    rings: 20
    radius: 0.05
    path: false
    keys: false
    marker: false
    sphere: false
    names: false
    rotate: [{axis: x, angle: -90}, {axis: y, angle: 112}]
  - {<<: *fibres, view: gauss, sphere: true, scale: 0.55, translate: [2.85, 0, 2.6],
     rotate: [{axis: x, angle: 90}, {axis: y, angle: -85}], sphere_color: "#39466e", sphere_opacity: 1}
