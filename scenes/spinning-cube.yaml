# A cube on six belts spins for ever, and they never tangle. It loops: after 720° all is as it was.
version: 1
include: film/style.yaml
image: {size: [720, 720]}
animation: {frames: 144, fps: 24}
camera: {position: [4.3, 2.3, 3.1], look_at: [0, 0.1, 0], fov: 31}

objects:
  - name: cube
    type: union
    deform: {type: spin, inner_radius: 0.29, outer_radius: 1.45, profile: gentle, angle: 120*time}
    rotate: {axis: x, angle: -90}   # It spins about z, which this stands upright.
    of:
      - {type: box, size: 0.36, round: 0.035, material: ivory}
      - type: belts
        to: 1.5
        paler: 0.12
        width: 0.19
        thickness: 0.016
        round: 0.008
        palette: ["#e8452c", "#ff9d1c", "#1fa876", "#d860b8", "#2b7de0", "#f2d531"]
  - {type: belts, from: 1.45, to: 1.54, width: 0.27, thickness: 0.08, round: 0.025, material: grey, rotate: {axis: x, angle: -90}}
