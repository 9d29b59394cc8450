# The quaternion demonstrator: ijk = -1; then two more half turns, which bring the belt back to rest.
version: 1
image: {size: [960, 540]}
render: {samples: 32, denoise: true}
animation: {frames: 300}
camera: {position: [3.2, 6.5, 9.5], look_at: [1.45, -0.25, 0.75], fov: 19}
objects:
  - {name: belt, type: demonstrator, moves: [i, j, k, k, k], caption: true, material: "#1f6fc4", back: "#f2a91e"}
  - {type: box, size: [0.5, 0.1, 0.1], round: 0.02, material: "#555b66"}
  - {type: axes, length: 0.55, radius: 0.025, names: ['\mathbf{i}', '\mathbf{j}', '\mathbf{k}'], translate: [-1.75, 0, 0.2]}
  - {type: s3_plot, of: belt, view: vector, scale: 0.95, translate: [3.4, 0, -0.3]}
