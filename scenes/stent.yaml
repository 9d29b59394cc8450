# A slab of the gyroid, wrapped round the z axis by a forward map. It is twelve cells long, so its ends meet with no seam.
version: 1
image: {size: [960, 600]}
render: {samples: 32, denoise: true}
camera: {position: [62, 30, 58], look_at: [0, -1.5, 3], fov: 27}
parameters: {cells: 12}
objects:
  - type: formula
    f: sin(x)*cos(y) + sin(y)*cos(z) + sin(z)*cos(x)
    thickness: 0.55
    box: [2*pi*cells, 2.6, 16*pi]
    material: {type: metal, color: "#d9dde4", roughness: 0.3}
    back: {type: metal, color: "#e8b04a", roughness: 0.3}
    deform: {type: map, x: (cells + y)*sin(x/cells), y: (cells + y)*cos(x/cells)}
  - {type: floor}
