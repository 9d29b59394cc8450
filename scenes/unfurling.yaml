# The unfurling: the core turns twice, which twists the belts by 720°; then it holds still, and they come undone.
version: 1
image: {size: [800, 600], background: "#10141d", tone: filmic}
render: {samples: 32, bounces: 6, clamp: 8}
animation: {frames: 168, fps: 24}
camera: {position: [3.9, 1.75, 2.0], look_at: [0, -0.02, 0], fov: 29}
lights: night

materials:
  blue: {type: plastic, color: "#2b7de0", roughness: 0.28}
  gold: {type: plastic, color: "#ffb62e", roughness: 0.28}
  steel: {type: metal, color: "#c9ced8", roughness: 0.35}
  core:
    type: plastic
    roughness: 0.2
    color: {type: checker, colors: ["#f1ece2", "#d8452e"], size: 10}   # One cell for each octant.

parts:
  clamp: {type: box, size: [0.32, 0.09, 0.1], round: 0.025, material: steel}

objects:
  - name: belts
    type: union
    deform:
      - type: unfurl
        inner_radius: 0.26
        outer_radius: 1.1
        profile: smooth
        s: {keys: [[0.2, -1], [2.4, 1]], ease: smooth}
        t: {keys: [[2.7, 0], [6.8, 1]], ease: smooth}
    of:
      - {type: sphere, radius: 0.25, material: core}
      - {type: belt, from: -1.25, to: 1.25, width: 0.22, thickness: 0.018, round: 0.009, material: blue, back: gold}
  - {type: part, use: clamp, translate: [0, 0, 1.25]}
  - {type: part, use: clamp, translate: [0, 0, -1.25]}
