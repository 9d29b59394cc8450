# A quaternion Julia set, cut open, as its constant goes round a loop.
version: 1
image: {size: [720, 720]}
render: {samples: 24, denoise: true, bounces: 4}
animation: {frames: 96}
camera: {from: [0.55, 0.75, 0.8], zoom: 1.25}
objects:
  - type: julia
    c: [-0.3 + 0.1*cos(pi*time/2), 0.62, 0.3*sin(pi*time/2) + 0.3, 0.3]
    slice: 0
    cut: z
    cut_offset: 0.25
    material: {type: metal, color: "#e8b568", roughness: 0.4}
    back: "#1d5fb0"
