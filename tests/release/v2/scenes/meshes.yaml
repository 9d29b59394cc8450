# Meshes from lists and in four dimensions, and the new keys of solids.
include: common.yaml
render: {denoise: true}
camera: {position: [0, 1, 12], look_at: [0, 0, 0]}
objects:
  - type: mesh
    name: pyramid
    vertices: [[-1, 0, -1], [1, 0, -1], [1, 0, 1], [-1, 0, 1], [0, 1.6, 0]]
    faces: [[0, 1, 2, 3], [1, 0, 4], [2, 1, 4], [3, 2, 4], [0, 3, 4]]
    colors: [red, green, blue, [1, 1, 0, 0.5], white]
    fit: 1.8
    show: [faces, edges, vertices, normals]
    face_opacity: 0.9
    edge_radius: 0.04
    vertex_radius: 0.1
    edge_material: navy
    vertex_material: {type: metal}
    translate: [-2.6, 1.3, 0]
    labels: [{text: A, at: [0, 1, 0], halo: true, hide_with_point: true, size: 4pt}]
  - type: mesh
    file: tetrahedron.off
    vertices: {keys: [[0, {file: tetrahedron.off}], [1, {file: pulled.off}]]}
    view4:
      turns: [{plane: xw, angle: 40*time}, {plane: zy, angle: 15}]
      left: {axis: x, angle: 20}
      right: {axis: y, angle: -30}
      drop: w
      projection: perspective
      eye: 4
      focal: 3.5
    coloring: depth
    depth_colors: [blue, white, red]
    show: [faces, sphere, axes, palette]
    translate: [0, 1.3, 0]
  - {type: mesh, file: tetrahedron.off, view4: {drop: x, projection: orthographic}, coloring: sides, translate: [2.6, 1.3, 0]}
  - {type: mesh, file: pulled.off, view4: {}, coloring: plain, scale: 0.3, translate: [2.6, -1.3, 0]}
  - {type: formula, f: x^2 + y^2 < 0.5 + z^2, box: [1.6, 1.6, 1.2], material: gold, back: teal, translate: [-2.6, -1.3, 0]}
  - {type: julia, slice_axis: i, scale: 0.8, translate: [0, -1.3, 0]}
