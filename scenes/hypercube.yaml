# The hypercube, seen from a point on the w axis. It turns in the xw plane, so each cell in turn is the outer one.
# Colour is depth: pink is near the eye, and cyan is far from it.
version: 1
image: {size: [720, 720], background: "#11172b"}
render: {samples: 32, denoise: true}
animation: {frames: 96}
camera: {position: [4.2, 3.6, 11], look_at: [0, -0.15, 0], fov: 26}
objects:
  - type: mesh
    view4: {turns: {plane: xw, angle: 45*time}, projection: perspective, eye: 3}
    show: [faces, edges, vertices]
    coloring: depth
    depth_colors: ["#2fe0d0", "#35c8f0", "#4a7dff", "#b06cff", "#ff5fa0", "#ff8a5c"]
    face_opacity: 0.13
    edge_radius: 0.045
    vertex_radius: 0.12
    vertices: [
      [-1, -1, -1, -1], [-1, -1, -1, 1], [-1, -1, 1, -1], [-1, -1, 1, 1],
      [-1, 1, -1, -1], [-1, 1, -1, 1], [-1, 1, 1, -1], [-1, 1, 1, 1],
      [1, -1, -1, -1], [1, -1, -1, 1], [1, -1, 1, -1], [1, -1, 1, 1],
      [1, 1, -1, -1], [1, 1, -1, 1], [1, 1, 1, -1], [1, 1, 1, 1]]
    faces: [
      [0, 8, 12, 4], [1, 9, 13, 5], [2, 10, 14, 6], [3, 11, 15, 7],
      [0, 8, 10, 2], [1, 9, 11, 3], [4, 12, 14, 6], [5, 13, 15, 7],
      [0, 8, 9, 1], [2, 10, 11, 3], [4, 12, 13, 5], [6, 14, 15, 7],
      [0, 4, 6, 2], [1, 5, 7, 3], [8, 12, 14, 10], [9, 13, 15, 11],
      [0, 4, 5, 1], [2, 6, 7, 3], [8, 12, 13, 9], [10, 14, 15, 11],
      [0, 2, 3, 1], [4, 6, 7, 5], [8, 10, 11, 9], [12, 14, 15, 13]]
