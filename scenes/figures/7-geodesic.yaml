# The belt is a family of segments whose orientations follow the great arc from 1 to q.
#   beltrace render 7-geodesic.yaml -o 7-geodesic.tif
include: style.yaml
image: {width: 170mm, height: 70mm, outline: {width: 0.3pt}}
camera: {position: [10, 4, 2], look_at: [0, 0.1, -0.45], projection: orthographic, height: 2.75}
objects:
  - name: belt
    type: demonstrator
    track: {axis: [0.28, 0, 1], angle: 250}
    length: 2.9
    width: 0.62
    translate: [0, 0.55, -0.5]
    material: {type: diffuse, color: {type: stripes, coordinates: uv, axis: x, width: 1/40, colors: ["#2f86c8", "#9ccbea"]}}
    back: {type: diffuse, color: {type: stripes, coordinates: uv, axis: x, width: 1/40, colors: ["#f0b232", "#ffe9b8"]}}
    tag:
      type: arrow
      from: [-0.31, 0, 0]
      to: [0.62, 0, 0]
      radius: 0.022
      material: "#d55e00"
      labels: {math: '\mathbf{v}_T', at: [0.8, 0, 0]}
    labels: {math: '\mathbf{v}_F', at: [0.62, 0, 0], offset: [9, 4]}
  - {type: arrow, from: [-0.31, 0.55, -0.5], to: [0.62, 0.55, -0.5], radius: 0.022, material: "#333333"}
  - type: s3_plot
    of: belt
    view: slice
    radius: 0.024
    rotate: {axis: y, angle: 35}
    translate: [0, -0.05, -2.35]
    labels:
      - {math: q, at: [0.22, -0.574, 0.79], offset: [9, 5]}
      - {math: \Gamma, at: [0.24, 0.46, 0.85], offset: [9, 2]}
