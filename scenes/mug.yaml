# A mug is a doughnut: each has one hole. The ring lies where the handle does, so the hole stays open all the way.
version: 1
image: {size: [720, 540]}
render: {samples: 32, denoise: true}
animation: {frames: 72}
camera: {position: [2.4, 3, 6.2], look_at: [0.55, -0.08, 0], fov: 24}
objects:
  - type: morph
    t: {keys: [[1, 0], [2.8, 1]], ease: smooth}
    of:
      - type: difference
        material: "#2b7de0"
        smooth: 0.05
        of:
          - type: union
            smooth: 0.1
            of:
              - {type: cylinder, radius: 0.72, height: 1.7, round: 0.1, rotate: &upright {axis: x, angle: 90}}
              - {type: torus, major: 0.52, minor: 0.1, translate: [0.92, 0, 0]}
          # The hollow fills up first, since its thin wall would tear.
          - {type: cylinder, radius: 0.61, height: 4, round: 0.1, rotate: *upright, translate: {keys: [[0.2, [0, 1.3, 0]], [1, [0, 2.9, 0]], [1.01, [0, 9, 0]]]}}
      - {type: torus, major: 0.62, minor: 0.34, translate: [0.92, 0, 0], material: "#e8963c"}
  - {type: floor}
