# Why 360° cannot be undone. The belt's path of rotations runs from 1 to -1, and however it is bent, it still does.
version: 1
image: {size: [960, 480]}
render: {samples: 32, denoise: true}
animation: {frames: 96}
camera: {position: [9, 3, -1], look_at: [0, 0, -1.1], fov: 17}
objects:
  - name: belt
    type: union
    of:
      - {type: sphere, radius: 0.24, material: "#e8e4dc"}
      - {type: belt, to: 1.2, material: "#1f6fc4", back: "#f2a91e"}
    deform:
      type: shells
      profile: smooth
      # Any path will do, so long as it leaves both spheres alone. Try your own.
      path: {axis: ["sin(pi*time/2)*(1 - w/2)", 0, "cos(pi*time/2)"], angle: 360*w}
  - {type: s3_plot, of: belt, view: slice, scale: 0.9, rotate: {axis: y, angle: 40}, translate: [0, 0, -2.4]}
