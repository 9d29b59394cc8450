# One patch in four framings, over their maps on S³. The smaller a map's area, the less the frames twist.
version: 1
look: figure
image: {size: [1440, 840], outline: {width: 0}, text_size: 11pt}
render: {samples: 32, denoise: true}
camera: {position: [0, 0, 20], look_at: [0, 0, 0], projection: orthographic, height: 5.6}
objects:
  - &patch
    name: coordinate
    type: surface
    x: u
    y: v
    z: -(u^2 + v^2)/2
    frame: coordinate
    triads: [5, 5]
    triad_size: 0.17
    show: [faces, edges]
    lines: [5, 5]
    material: "#f0e6d2"
    scale: 1.4
    rotate: &tilt {euler: [-40, 0, 0]}
    translate: [-4.3, 1, 0]
  - {<<: *patch, name: geodesic, frame: geodesic, translate: [-1.9, 1, 0]}
  - {<<: *patch, name: transport, frame: transport, translate: [0.5, 1, 0]}
  - {<<: *patch, name: optimal, frame: optimal, translate: [2.9, 1, 0]}
  - &map {type: s3_plot, of: coordinate, lines: [5, 5], rotate: {euler: [-70, 0, 0]}, translate: [-3.6, -1.2, 0]}
  - {<<: *map, of: geodesic, translate: [-1.2, -1.2, 0]}
  - {<<: *map, of: transport, translate: [1.2, -1.2, 0]}
  - {<<: *map, of: optimal, translate: [3.6, -1.2, 0]}
