# Hopf's fibration. The frames that share one axis are a great circle on S³, and any two such circles link once.
# Each dot on the small sphere is an axis, and has the colour of its circle. A parallel of axes gives a torus.
version: 1
image: {size: [960, 720]}
render: {samples: 32, denoise: true}
camera: {position: [0, 6.5, 11], look_at: [0.3, -0.2, 0], fov: 28}
objects:
  - &fibres
    type: s3_plot
    of:
      - {keys: [[0, {euler: [150, 0, 0]}], [1, {euler: [150, 0, 360]}]], spline: euler}
      - {keys: [[0, {euler: [120, 0, 0]}], [1, {euler: [120, 0, 290]}]], spline: euler}
      - {keys: [[0, {euler: [90, 0, 0]}], [1, {euler: [90, 0, 220]}]], spline: euler}
    view: stereographic
    reach: 10
    rings: 24
    radius: 0.05
    path: false
    keys: false
    marker: false
    sphere: false
    names: false
    rotate: {axis: x, angle: -90}
  - {<<: *fibres, view: gauss, sphere: true, scale: 0.6, translate: [3.2, -1, 2]}
  - {type: floor}
