# A mesh goes through the belt trick: it is subdivided as far as the deformation needs.
version: 1
image: {size: [720, 540]}
animation: {frames: 72}
camera: {from: [1, 0.6, 0.4], zoom: 1.3}
objects:
  - type: union
    deform: {type: spin, inner_radius: 0.2, outer_radius: 1.9, profile: smooth, angle: 240*time}
    of:
      - type: mesh
        file: models/cup.obj
        fit: 0.8
        translate: [0, 0, 0.8]
        material: {type: plastic, roughness: 0.12, color: {type: stripes, axis: y, width: 0.2, colors: ["#f4efe6", "#1f6fc4"]}}
      - {type: belt, to: 1.9, width: 0.12, material: "#e0552c", back: "#ffd9a0"}
      - {type: sphere, radius: 0.19, material: "#555b66"}
