# A gear's section, swept along a trefoil. The knot is 28.8 long, so this leaves a gap that shows the section.
version: 1
image: {size: [720, 720]}
render: {samples: 32, denoise: true}
camera: {position: [-6, 11, -7], look_at: [0, -0.3, -0.2], fov: 30}
objects:
  - type: formula
    f: hypot(x, y) < 0.42 + 0.06*clamp(2*cos(10*atan2(y, x)), -1, 1)
    box: [1, 1, 27]
    material: {type: metal, color: "#d8a441", roughness: 0.4}
    back: "#1f6fc4"
    deform:
      type: follow
      path: {type: formula, x: sin(t) + 2*sin(2*t), y: sin(3*t), z: 2*cos(2*t) - cos(t), to: 2*pi}
  - {type: floor}
