# Every light, material and texture, with a lens and a shutter.
include: common.yaml
image: {background: sky, filter: box, exposure: -0.3, tone: filmic, dither: false}
render: {integrator: path, bounces: 6, noise: 0.002, clamp: 8, seed: 3, tolerance: 0.0003, mesh_tolerance: 0.001, shutter_steps: 2}
camera: {position: [0, 3, 9], look_at: [0, 0.8, 0], fov: 28, aperture: 0.05, focus: 9, shutter: 90, orbit: 4*time, rotate: {axis: z, angle: 2}}
lights:
  - {type: sun, name: key, color: "#ffeedd", from: [1, 2, 1], irradiance: 1, angle: 10, relative_to: world}
  - {type: sun, from: [-1, 1, 1], irradiance: 0.3, angle: 0, relative_to: camera}
  - {type: sky, zenith: [0.1, 0.15, 0.3], horizon: [0.2, 0.2, 0.2], ground: black}
  - {type: sky, file: tile.png, angle: 40, strength: 0.15}
  - {type: point, position: [-3, 3, 3], intensity: 4}
  - {type: rect, position: [3, 4, 2], look_at: [0, 1, 0], size: [2, 1], radiance: 3}
materials:
  striped: {type: diffuse, color: {type: stripes, colors: [red, white, navy], axis: y, width: 0.3, coordinates: object}}
  checked: {type: plastic, roughness: 0.4, ior: 1.4, color: {type: checker, colors: [white, teal], size: [0.25, 0.5, 1], coordinates: uv}}
  graded: {type: diffuse, color: {type: gradient, colors: [orange, purple], from: [0, -0.5, 0], to: [0, 0.5, 0]}}
  tiled: {type: diffuse, color: {type: image, file: tile.png, repeat: [2, 1]}}
objects:
  - {type: sphere, radius: 0.55, translate: [-2.1, 0.55, 0], material: striped}
  - {type: sphere, radius: 0.55, translate: [-0.7, 0.55, 0], material: checked}
  - {type: sphere, radius: 0.55, translate: [0.7, 0.55, 0], material: graded}
  - {type: sphere, radius: 0.55, translate: [2.1, 0.55, 0], material: tiled}
  - {type: sphere, radius: 0.5, translate: [-2.1, 2, 0], material: {type: metal, color: gold, roughness: 0.15}}
  - {type: sphere, radius: 0.5, translate: [-0.7, 2, 0], material: {type: glass, roughness: 0.05, ior: 1.3, thin: false}}
  - {type: sphere, radius: 0.5, translate: [0.7, 2, 0], material: {type: glass, color: lightblue, thin: true}}
  - {type: sphere, radius: 0.3, translate: [2.1, 2, 0], material: {type: emissive, strength: 1.5, color: pink}}
  - {type: box, size: [5, 0.5, 0.1], translate: [0, 0.3, 1.5], material: {type: diffuse, color: green, opacity: 0.4}}
  - {type: floor, height: 0, material: {type: diffuse}}
