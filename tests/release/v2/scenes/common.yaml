version: 1
image: {size: [48, 36], passes: [depth, id], bits: 16}
render: {samples: 256, mesh_tolerance: 0.002}
animation: {frames: 3, fps: 2}
