# Two orientations near gimbal lock are close together. Slerp goes straight; Euler angles, each on its own, swing wide.
version: 1
image: {size: [960, 540]}
render: {samples: 32, denoise: true}
animation: {frames: 73}
camera: {position: [0, 2.2, 8], look_at: [0, 0.1, 0], fov: 21.5, orbit: 4*sin(time)}
parts:
  plane:
    type: union
    smooth: 0.06
    of:
      - {type: capsule, radius: 0.11, height: 1.2, rotate: {axis: y, angle: 90}, material: "#f4efe6"}
      - {type: box, size: [0.3, 0.04, 1.5], round: 0.02, translate: [0.12, 0, 0], material: "#1f6fc4"}
      - {type: box, size: [0.2, 0.36, 0.04], round: 0.02, translate: [-0.56, 0.2, 0], material: "#e0552c"}
objects:
  - name: euler
    type: part
    use: plane
    scale: 0.75
    translate: [-1.75, 0.85, 0]
    rotate: &turn {spline: euler, ease: smooth, keys: [[0.3, {euler: [0, 60, 0]}], [2.7, {euler: [180, 60, 180]}]]}
  - {name: slerp, type: part, use: plane, scale: 0.75, translate: [-1.75, -0.65, 0], rotate: {<<: *turn, spline: slerp}}
  - type: s3_plot   # The part of S³ round the lock, which `left` brings to the middle, enlarged.
    of: [euler, slerp]
    left: {axis: y, angle: -90}
    sphere: false
    names: false
    radius: 0.006
    scale: 4.4
    rotate: {axis: y, angle: 90}
    translate: [0.7, 0.08, 0]
    labels:
      - {mixed: 'pitch $60\deg$', at: [0, -sin(pi/12), 0], offset: [-16, 0], anchor: right, size: 13pt}
      - {mixed: 'pitch $120\deg$', at: [0, sin(pi/12), 0], offset: [-16, 0], anchor: right, size: 13pt}
      - {text: gimbal lock, at: [0, 0, 0], offset: [-22, 0], anchor: right, size: 13pt}
labels:
  - {text: Euler angles, at: [-1.75, 0.22, 0], color: "#0072b2"}
  - {text: slerp, at: [-1.75, -1.22, 0], color: "#b87800"}
  - {mixed: 'their paths on $S^3$', at: [0.68, 0.95], size: 13pt}
