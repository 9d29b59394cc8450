# Hydrogen's 4d orbital with m = 0, with a quarter cut away to show the lobes within. Lengths are in Bohr radii.
version: 1
image: {size: [720, 720]}
render: {samples: 32, denoise: true}
camera: {position: [76, 50, 136], look_at: [0, -0.5, 0], fov: 28.5}
parameters: {n: 4, l: 2, level: 0.0016}
fields:
  radial: exp(-r/n)*(2*r/n)^l*laguerre(n - l - 1, 2*l + 1, 2*r/n)/(96*sqrt(5))
  wave: radial*ylm(l, 0)
  psi: wave(z, x, y)   # Its axis is upright.
objects:
  - type: difference
    of:
      - type: union
        of:
          - {type: formula, f: psi > level, radius: 36, material: "#2b7de0"}
          - {type: formula, f: psi < -level, radius: 36, material: "#f0812a"}
      - {type: box, size: [40, 80, 40], translate: [20, 0, 20]}
  - {type: floor}
