# The scene of the frames and the checkpoint. Its hash covers a mesh, a texture, and text that JSON must escape.
image: {size: [32, 24]}
render: {samples: 4}
animation: {frames: 2, fps: 12}
lights: [figure]
labels: []
objects:
  - {type: mesh, name: "a \"wedge\",\t\\ of: [é]\n", file: wedge.obj, rotate: {axis: y, angle: 200*time}}
  - {type: sphere, radius: 0.3, deform: , material: {type: diffuse, color: {type: image, file: tile.png}}}
