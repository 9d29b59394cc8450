# Any solid may be the tag. A move of order 10 in the binary icosahedral group has order 5 on the solid:
# after five it looks as it did, but the belt holds a full twist.
version: 1
image: {size: [720, 540]}
render: {samples: 32, denoise: true}
animation: {frames: 336}
camera: {from: [1, 0.6, 0.25]}
objects:
  - {type: box, size: [0.36, 0.07, 0.07], round: 0.02, material: "#555b66"}
  - type: demonstrator
    group: icosahedral
    moves: [&a {element: 5}, *a, *a, *a, *a, *a, *a, *a, *a, *a]
    seconds: 0.9
    pause: 0.3
    caption: true
    width: 0.22
    tag:
      type: icosahedron
      radius: 0.36
      translate: [0, 0, 0.28]
      material: {type: plastic, color: {type: checker, size: 10, colors: ["#f4efe6", "#e0552c"]}}
