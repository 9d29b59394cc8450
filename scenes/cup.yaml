# A mesh goes through the unfurling, and comes out as it went in. It is subdivided as far as each frame needs.
version: 1
image: {size: [720, 540]}
render: {samples: 32, denoise: true, mesh_tolerance: 0.001}
animation: {frames: 120}
camera: {from: [0.35, 0.55, 1]}
objects:
  - type: mesh
    file: models/cup.obj
    fit: 1.3
    material: {type: plastic, roughness: 0.15, color: {type: checker, size: [0.25, 0.25, 9], colors: ["#f4efe6", "#1f6fc4"]}}
    deform:
      - type: unfurl
        inner_radius: 0
        outer_radius: 1.6
        s: {keys: [[0, -1], [2, 1]], ease: smooth}
        t: {keys: [[2, 0], [5, 1]], ease: smooth}
  - {type: floor}
