# The demonstrator that `beltrace view` shows. Its recordings are this scene, with keys for what was moved.
version: 1
image: {size: [1280, 720], background: "#141926"}
lights: night
render: {samples: 24, denoise: true, bounces: 4}
animation: {frames: 1}
camera: {position: [4.4, 6.4, 11.5], look_at: [1.15, 0.05, 0.35], fov: 19.5}
objects:
  - name: belt
    type: demonstrator
    length: 1.8
    width: 0.5
    thickness: 0.024
    material: "#2f7fe0"
    back: "#ffb62e"
    caption: false
    twist: [0, 0, 0]
  - {name: anchor, type: box, size: [0.74, 0.11, 0.11], round: 0.02, material: "#8a92a3"}
  - {name: axes, type: axes, length: 0.5, radius: 0.035, names: ['\mathbf{i}', '\mathbf{j}', '\mathbf{k}'], translate: [-2.75, 0.1, -1.15]}
  - name: path
    type: s3_plot
    of: belt
    radius: 0.03
    material: "#ffb62e"
    sphere_color: "#5570b0"
    scale: 1.1
    translate: [3.2, 0, -0.25]
    left: {wxyz: [1, 0, 0, 0]}
    right: {wxyz: [1, 0, 0, 0]}
