# Johnstone and Williams' tumbling leaf: a rational spline through five orientations, as a strobe, beside its path on S³.
version: 1
image: {size: [960, 600]}
render: {samples: 32, denoise: true}
camera: {position: [0.6, 1.6, 13], look_at: [0.55, 0, 0], fov: 23}
parts:
  leaf:
    type: union
    material: {type: plastic, color: {keys: [[0, "#3f9b2f"], [2, "#e8b020"], [4, "#c8401e"]]}}
    deform: {type: bend, rate: 65}
    of:
      - type: intersection
        of:
          - {type: cylinder, radius: 0.5, height: 0.014, rotate: {axis: x, angle: 90}, translate: [0.3, 0, 0]}
          - {type: cylinder, radius: 0.5, height: 0.014, rotate: {axis: x, angle: 90}, translate: [-0.3, 0, 0]}
      - {type: capsule, radius: 0.013, height: 0.85, translate: [0, 0, -0.1], material: "#5a3a1a"}
objects:
  - type: strobe
    count: 15
    to: 4
    of:
      type: part
      use: leaf
      translate: {spline: cubic, keys: [[0, [-2.6, 1.9, 0]], [1.3, [0, 1.1, 0]], [2.6, [-2.3, -0.6, 0]], [4, [0.4, -1.9, 0]]]}
      rotate: &tumble
        spline: rational
        keys:
          - [0, {euler: [70, 50, 0]}]
          - [1, {euler: [20, 110, 40]}]
          - [1.8, {euler: [-80, 20, 30]}]
          - [3, {euler: [-40, -90, 0]}]
          - [4, {euler: [80, -50, -30]}]
  - {type: s3_plot, of: *tumble, polygon: true, radius: 0.012, marker: false, scale: 1.45, rotate: {axis: y, angle: -25}, translate: [2.55, 0, 0]}
