# A graded lattice within a mesh: a gyroid fills a ring, and its walls thicken from left to right.
version: 1
image: {size: [880, 640]}
render: {samples: 32, denoise: true}
camera: {position: [2, 9.5, 10], look_at: [0, -0.4, 0.1], fov: 27}
fields:
  gyroid: sin(x)*cos(y) + sin(y)*cos(z) + sin(z)*cos(x)
parts:
  ring:   # Any closed mesh will do, such as a `mesh` from an STL file.
    type: surface
    x: (2.2 + 0.35*cos(3*u) + 0.95*cos(v))*cos(u)
    y: 0.95*sin(v) + 0.2*sin(3*u)
    z: (2.2 + 0.35*cos(3*u) + 0.95*cos(v))*sin(u)
    u: [0, 2*pi]
    v: [0, 2*pi]
objects:
  - type: intersection
    of:
      - {type: formula, f: "gyroid(6*x, 6*y, 6*z)", thickness: "0.025 + 0.2*smoothstep(-3.5, 3.5, x)^2", box: [8, 2.6, 8], material: "#f0a030", back: "#2b7de0"}
      - {type: part, use: ring}
  - {type: floor}
