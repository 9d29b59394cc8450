# Five splines through the same keys, at uneven times, on S³.
version: 1
look: figure
image: {size: [900, 720], outline: {width: 0}}
render: {samples: 32, denoise: true}
animation: {frames: 97}
camera: {position: [2.2, 2, 4.4], look_at: [0, 0.06, 0], fov: 27}
objects:
  - type: s3_plot
    radius: 0.012
    of:
      - &slerp
        spline: slerp
        keys:
          - [0, {euler: [0, -120, 0]}]
          - [0.8, {euler: [-100, 10, 40]}]
          - [2, {euler: [20, 120, 0]}]
          - [3, {euler: [130, 0, 0]}]
          - [4, {euler: [30, -20, 70]}]
      - {<<: *slerp, spline: catmull_rom}
      - {<<: *slerp, spline: bezier}
      - {<<: *slerp, spline: bspline}
      - {<<: *slerp, spline: rational, speed: constant}
labels:
  - {text: slerp, at: [0.02, 0.05], anchor: left, size: 11pt, color: "#0072b2"}
  - {text: Catmull-Rom, at: [0.02, 0.09], anchor: left, size: 11pt, color: "#e69f00"}
  - {text: Bézier, at: [0.02, 0.13], anchor: left, size: 11pt, color: "#009e73"}
  - {text: B-spline, at: [0.02, 0.17], anchor: left, size: 11pt, color: "#d55e00"}
  - {text: rational, at: [0.02, 0.21], anchor: left, size: 11pt, color: "#56b4e9"}
