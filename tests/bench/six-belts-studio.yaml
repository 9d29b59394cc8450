# The benchmark scene as users write it: `belts`, plastic, and the studio lights.
version: 1
image: {size: [512, 512], filter: box, background: black}
render: {samples: 64, noise: 0.004}
camera: {position: [2.2, 1.5, 2.6], look_at: [0, 0, 0], fov: 35}
lights: studio
materials:
  blue: {type: plastic, color: [0.1, 0.3, 0.7], roughness: 0.3}
objects:
  - type: union
    material: blue
    deform: {type: unfurl, inner_radius: 0.25, s: 1, t: 0.3}
    of:
      - {type: belts, from: 0, to: 0.99, width: 0.2, thickness: 0.02, round: 0, palette: [blue], back: blue}
      - {type: box, size: 0.28}
