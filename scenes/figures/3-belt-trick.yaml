# k² = (-k)²: at every step of the belt trick, the tag has the value -1. These frames are from the demonstrator's wait there.
#   beltrace sheet 3-belt-trick.yaml --frames 25,32,38,45,51,58 --columns 3 -o 3-belt-trick.pdf
include: style.yaml
image: {width: 170mm, height: 100mm}
animation: {frames: 72}
camera: {from: [6, 4.2, 5.4], projection: orthographic, zoom: 1.1}
objects:
  - {type: demonstrator, moves: [{axis: z, angle: 720}], seconds: 2, pause: 0, length: 2.2, material: front, back: back}
  - {type: part, use: clamp}
