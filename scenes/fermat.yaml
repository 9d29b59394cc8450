# Fermat's z₁⁴ + z₂⁴ = 1 in two complex dimensions, as sixteen patches that differ by fourth roots of 1:
# z₁ = iᵏ cos(u + iv)^½ and z₂ = iᵐ sin(u + iv)^½. Red grows with k, and green with m.
version: 1
image: {size: [720, 720]}
render: {samples: 32, denoise: true}
camera: {from: [1, 0.9, 1.7], zoom: 0.95}
objects:
  - type: group
    of:
      - &patch
        type: surface
        parameters: {k: 0, m: 0}
        x: ((cosh(2v) + cos(2u))/2)^(1/4) * cos(k*pi/2 + atan2(-sin(u)*sinh(v), cos(u)*cosh(v))/2)
        y: ((cosh(2v) + cos(2u))/2)^(1/4) * sin(k*pi/2 + atan2(-sin(u)*sinh(v), cos(u)*cosh(v))/2)
        z: ((cosh(2v) - cos(2u))/2)^(1/4) * cos(m*pi/2 + atan2(cos(u)*sinh(v), sin(u)*cosh(v))/2)
        w: ((cosh(2v) - cos(2u))/2)^(1/4) * sin(m*pi/2 + atan2(cos(u)*sinh(v), sin(u)*cosh(v))/2)
        u: [0, pi/2]
        v: [-1, 1]
        view4: {turns: {plane: yw, angle: 45}}
        show: [faces, edges]
        lines: [7, 9]
        edge_radius: 0.003
        material: "#27408b"
        back: "#27408b"
      - {<<: *patch, parameters: {k: 0, m: 1}, material: "#2f7fc4", back: "#2f7fc4"}
      - {<<: *patch, parameters: {k: 0, m: 2}, material: "#39b0c9", back: "#39b0c9"}
      - {<<: *patch, parameters: {k: 0, m: 3}, material: "#7fd0b5", back: "#7fd0b5"}
      - {<<: *patch, parameters: {k: 1, m: 0}, material: "#6a3d9a", back: "#6a3d9a"}
      - {<<: *patch, parameters: {k: 1, m: 1}, material: "#8f7fd0", back: "#8f7fd0"}
      - {<<: *patch, parameters: {k: 1, m: 2}, material: "#a9c8e8", back: "#a9c8e8"}
      - {<<: *patch, parameters: {k: 1, m: 3}, material: "#c9e3a0", back: "#c9e3a0"}
      - {<<: *patch, parameters: {k: 2, m: 0}, material: "#b0306a", back: "#b0306a"}
      - {<<: *patch, parameters: {k: 2, m: 1}, material: "#e07aa0", back: "#e07aa0"}
      - {<<: *patch, parameters: {k: 2, m: 2}, material: "#f3c7b0", back: "#f3c7b0"}
      - {<<: *patch, parameters: {k: 2, m: 3}, material: "#f2e07a", back: "#f2e07a"}
      - {<<: *patch, parameters: {k: 3, m: 0}, material: "#c62f2a", back: "#c62f2a"}
      - {<<: *patch, parameters: {k: 3, m: 1}, material: "#ea6a30", back: "#ea6a30"}
      - {<<: *patch, parameters: {k: 3, m: 2}, material: "#f5a03c", back: "#f5a03c"}
      - {<<: *patch, parameters: {k: 3, m: 3}, material: "#f6c945", back: "#f6c945"}
  - {type: floor}
