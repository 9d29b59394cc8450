# The belt trick's paths of quaternions: arcs from 1 to -1 that swing from k, through i, to -k.
#   beltrace render 4-belt-trick-paths.yaml -o 4-belt-trick-paths.tif
include: style.yaml
image: {width: 85mm, height: 80mm, outline: {width: 0.3pt}}
camera: {position: [10, 4, 4.2], look_at: [0, 0, 0], projection: orthographic, height: 2.65}
animation: {frames: 1, fps: 1}   # So that each track below runs from time 0 to 1.
objects:
  - type: s3_plot
    view: slice
    marker: false
    palette: ["#08306b", "#1c5fa8", "#3f8fcf", "#7fbde6", "#f6c667", "#eb9a1e", "#c96500"]
    of:
      - {axis: [0, 0, 1], angle: 360*time}
      - {axis: [sin(pi/6), 0, cos(pi/6)], angle: 360*time}
      - {axis: [sin(pi/3), 0, cos(pi/3)], angle: 360*time}
      - {axis: [1, 0, 0], angle: 360*time}
      - {axis: [sin(pi/3), 0, -cos(pi/3)], angle: 360*time}
      - {axis: [sin(pi/6), 0, -cos(pi/6)], angle: 360*time}
      - {axis: [0, 0, -1], angle: 360*time}
labels:
  - {math: t = 0, at: [0.1, 0.1], arrow_to: [0, 0.72, 0.72]}
  - {math: t = 1, at: [0.9, 0.1], arrow_to: [0, 0.72, -0.72]}
