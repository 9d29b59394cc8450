# The unfurling's paths of quaternions: a great circle through 1 shrinks to that point.
#   beltrace render 6-unfurling-paths.yaml -o 6-unfurling-paths.tif
include: style.yaml
image: {width: 85mm, height: 80mm, outline: {width: 0.3pt}}
camera: {position: [10, 4.5, 4], look_at: [0, 0, 0], projection: orthographic, height: 2.65}
animation: {frames: 1, fps: 1}   # So that each track below runs from time 0 to 1.
objects:
  - type: s3_plot
    view: slice
    marker: false
    palette: ["#08306b", "#1c5fa8", "#3f8fcf", "#f6c667", "#eb9a1e", "#c96500"]
    of:
      - [&twist {axis: z, angle: 360*time}, {axis: [0, 0, 1], angle: 360*time}]
      - [*twist, {axis: [sin(pi/6), 0, cos(pi/6)], angle: 360*time}]
      - [*twist, {axis: [sin(pi/3), 0, cos(pi/3)], angle: 360*time}]
      - [*twist, {axis: [1, 0, 0], angle: 360*time}]
      - [*twist, {axis: [sin(pi/3), 0, -cos(pi/3)], angle: 360*time}]
      - [*twist, {axis: [sin(pi/6), 0, -cos(pi/6)], angle: 360*time}]
labels:
  - {math: t = 0, at: [0.1, 0.93], arrow_to: [0, -0.72, 0.72]}
  - {math: 't \to 1', at: [0.86, 0.05], arrow_to: [0.25, 0.9, -0.4]}
