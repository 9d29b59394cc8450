# Copper's Fermi surface in its Brillouin zone, by tight binding on the face-centred lattice. Wave numbers are in 2π/a.
version: 1
image: {size: [720, 720]}
render: {samples: 32, denoise: true}
camera: {position: [3.4, 2, 4.6], look_at: [0, -0.05, 0], fov: 25}
parameters: {fermi: 0.326}   # The band is half full.
fields:
  energy: -(cos(pi*x)*cos(pi*y) + cos(pi*y)*cos(pi*z) + cos(pi*z)*cos(pi*x)) - 0.0995*(cos(2*pi*x) + cos(2*pi*y) + cos(2*pi*z))
parts:
  zone:   # A truncated octahedron.
    type: mesh
    vertices: [[0, 0.5, 1], [0.5, 0, 1], [0, -0.5, 1], [-0.5, 0, 1], [0, 0.5, -1], [0.5, 0, -1], [0, -0.5, -1], [-0.5, 0, -1],
               [0, 1, 0.5], [0.5, 1, 0], [0, 1, -0.5], [-0.5, 1, 0], [0, -1, 0.5], [0.5, -1, 0], [0, -1, -0.5], [-0.5, -1, 0],
               [1, 0, 0.5], [1, 0.5, 0], [1, 0, -0.5], [1, -0.5, 0], [-1, 0, 0.5], [-1, 0.5, 0], [-1, 0, -0.5], [-1, -0.5, 0]]
    faces: [[0, 1, 16, 17, 9, 8], [1, 2, 12, 13, 19, 16], [2, 3, 20, 23, 15, 12], [3, 0, 8, 11, 21, 20],
            [4, 10, 9, 17, 18, 5], [5, 18, 19, 13, 14, 6], [6, 14, 15, 23, 22, 7], [7, 22, 21, 11, 10, 4]]
    show: edges
    edge_radius: 0.012
objects:
  - type: intersection
    of:
      - {type: formula, f: energy = fermi, thickness: 0.02, box: 2, material: {type: metal, color: "#d9895b", roughness: 0.35}, back: "#2b7de0"}
      - {type: octahedron, radius: 1.5}
  - {type: part, use: zone, material: "#3a4150"}
  - {type: floor}
