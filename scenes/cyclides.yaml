# Dupin's cyclides are tori, inverted in a sphere. Inversion keeps circles and right angles, as the checks show.
version: 1
image: {size: [960, 400]}
render: {samples: 32, denoise: true}
camera: {position: [0, 7.5, 10], look_at: [0.15, -0.3, 0], fov: 17.5}
parts:
  ring:
    type: torus
    major: 1
    minor: 1/3
    material: {type: plastic, color: {type: checker, coordinates: uv, size: 1/24, colors: ["#1f6fc4", "#f4efe6"]}}
objects:
  - &cyclide
    type: group
    of: {type: part, use: ring}
    deform: {type: map, x: x/r^2, y: y/r^2, z: z/r^2}
    scale: 0.62
    rotate: {axis: x, angle: -90}
    translate: [-2.35, -0.3, 0]
  - {<<: *cyclide, of: {type: part, use: ring, translate: [0.2, 0, 0]}, scale: 0.6, translate: [0.1, -0.18, 0]}
  - {<<: *cyclide, of: {type: part, use: ring, translate: [0.4, 0, 0]}, scale: 0.45, translate: [3, 0.06, 0]}
  - {type: floor}
