version: 1
image: {size: [48, 36], passes: [depth, normal, albedo, id, steps], bits: 16}
render: {samples: 256}
animation: {frames: 3, fps: 2}
