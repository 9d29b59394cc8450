# The unfurling's loop of quaternions in four views. The last is turned in four dimensions.
version: 1
look: figure
image: {size: [1200, 720], outline: {width: 0}, text_size: 10pt}
render: {samples: 32, denoise: true}
animation: {frames: 97}
camera: {position: [0, 5, 20], look_at: [0, -0.15, 0], projection: orthographic, height: 5.9}
objects:
  - name: belt
    type: belts
    count: 2
    deform: {type: unfurl, t: 0.4 + 0.6*time/4, profile: smooth}
    rotate: &side {axis: y, angle: -115}
    translate: [-3.3, 1.4, 0]
  - {type: s3_plot, of: belt, view: vector, rotate: {axis: y, angle: 25}, translate: [0, 1.4, 0]}
  - {type: s3_plot, of: belt, view: slice, rotate: {axis: y, angle: -70}, translate: [3.3, 1.4, 0]}
  - {type: s3_plot, of: belt, view: two_balls, translate: [-1.9, -1.45, 0]}
  - {type: s3_plot, of: belt, view: stereographic, left: {axis: x, angle: 60}, names: false, scale: 0.8, rotate: *side, translate: [2.8, -1.45, 0]}
labels:
  - {text: vector part, at: [0.5, 0.475]}
  - {text: slice, at: [0.835, 0.475]}
  - {text: two balls, at: [0.31, 0.95]}
  - {text: stereographic, at: [0.785, 0.95]}
