# The unfurling: the core turns twice, which twists the belts by 720°; then it holds still, and they come undone.
version: 1
include: film/style.yaml
image: {size: [720, 540]}
render: {samples: 8}
animation: {frames: 168, fps: 24}
camera: {position: [3.9, 1.75, 1.7], look_at: [0, -0.02, 0.06], fov: 28}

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
      - {type: sphere, radius: 0.25, material: marked}
      - {type: belt, from: -1.25, to: 1.25, width: 0.24, thickness: 0.018, round: 0.009, material: blue, back: gold}
  - {type: part, use: clamp, translate: [0, 0, 1.25]}
  - {type: part, use: clamp, translate: [0, 0, -1.25]}
