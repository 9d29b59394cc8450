# k² = (-k)²: at every step of the belt trick, the tag has the value -1. These frames are from the demonstrator's wait there.
#   beltrace sheet 3-belt-trick.yaml --frames 26,36,43,50,59 --columns 5 -o 3-belt-trick.pdf
include: style.yaml
image: {width: 170mm, height: 170mm}
animation: {frames: 72}
camera: {position: [7, 4.5, 3], look_at: [0.1, -0.2, 1.3], projection: orthographic, height: 3.1}
objects:
  - {type: demonstrator, moves: [{axis: z, angle: 720}], seconds: 2, pause: 0, length: 2.2, material: front, back: back}
  - {type: part, use: clamp}
