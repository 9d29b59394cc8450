image: {size: [48, 36], bits: 16}
render: {samples: 256}
animation: {frames: 3, fps: 2}
objects: [{type: tube, name: coil, radius: 0.3, path: {type: points, points: {array: "arrays.arrays/5af69c6dad01a6be.npy"}}, translate: {keys: {times: {array: "arrays.arrays/30b85645e73e19a2.npy"}, values: {array: "arrays.arrays/ef4407ba92b17fc2.npy"}}}}]
