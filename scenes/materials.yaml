# Belts of glass and of metal round a glowing core, in a thin glass sphere; with depth of field and motion blur.
version: 1
image: {size: [720, 720], background: "#171b26", tone: filmic}
render: {samples: 96, denoise: true, bounces: 16, clamp: 10}
animation: {frames: 144}
camera: {position: [3.3, 1.3, 2.6], look_at: [0, -0.06, 0], fov: 33, aperture: 0.06, shutter: 90}
lights:
  - {type: rect, position: [-1, 4, 3], size: [3, 2], radiance: 12}
  - {type: rect, position: [2, 2, -4], size: [1, 3], radiance: 12, color: "#a8c8ff"}
  - {type: sky, zenith: [0.5, 0.55, 0.7], horizon: [0.16, 0.17, 0.22], ground: [0.05, 0.05, 0.06]}
materials:
  brass: {type: metal, color: "#f0c070", roughness: 0.28}
  glass: {type: glass, color: "#8fd8ff"}
objects:
  - type: union
    deform: {type: spin, inner_radius: 0.24, profile: smooth, angle: 120*time + 200}
    rotate: {axis: x, angle: -90}
    of:
      - {type: belts, from: 0.1, to: 0.99, thickness: 0.04, round: 0.02, palette: [brass, brass, glass, glass, "#d8452e", "#d8452e"]}
  - {type: icosahedron, radius: 0.23, material: {type: emissive, color: "#ffd9a0", strength: 6}, rotate: {axis: y, angle: 120*time + 200}}
  - {type: sphere, material: {type: glass, thin: true, ior: 1.2}}
  - {type: floor, height: -1, material: {type: plastic, roughness: 0.2, color: {type: checker, size: 0.5, colors: ["#2a3040", "#394155"]}}}
