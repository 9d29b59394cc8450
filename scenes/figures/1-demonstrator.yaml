# The demonstrator in the state 1, from above and from below.
#   beltrace sheet 1-demonstrator.yaml  --caption 'from above' --caption 'from below' -o 1-demonstrator.pdf
include: style.yaml
image: {width: 85mm, height: 85mm}
animation: {frames: 2, fps: 1}
camera: {position: [1.6, 6*cos(pi*time), 3.6], look_at: [0, 0, 1.4], up: [0, cos(pi*time), 0], fov: 23}
lights: [{type: sky, color: [0.68, 0.68, 0.68]}, {type: sun, from: [0, cos(pi*time), 0.4], irradiance: 1.2, angle: 50}]
objects:
  - {type: demonstrator, width: 0.42, length: 1.9, material: front, back: back}
  - {type: part, use: clamp, scale: 1.3}
