# Patches and their frames, curves with pins, and the new profiles.
include: common.yaml
render: {integrator: direct}
camera: {position: [0, 1, 12], look_at: [0, 0, 0]}
objects:
  - type: surface
    name: torus
    x: (R + 0.3*cos(v))*cos(u)
    y: (R + 0.3*cos(v))*sin(u)
    z: 0.3*sin(v)
    u: [0, 2*pi]
    v: [0, 2*pi]
    parameters: {R: 0.7}
    grid: [9, 9]
    lines: [4, 3]
    frame: optimal
    closing: [opposite, free]
    search_seed: 3
    search_steps: 0
    roll: 10
    triads: [3, 2]
    triad_size: 0.3
    show: [faces, edges, vertices]
    face_opacity: 0.8
    edge_radius: 0.02
    vertex_radius: 0.05
    edge_material: black
    vertex_material: red
    translate: [-2.6, 1.3, 0]
  - {type: surface, name: cap, x: u, y: v, z: u*v, w: u^2, u: [-0.8, 0.8], v: [-0.8, 0.8], frame: geodesic, pole: y,
     view4: {turns: {plane: zw, angle: 60*time}}, coloring: depth, depth_colors: [navy, orange], translate: [0, 1.3, 0]}
  - {type: surface, name: saddle, x: u, y: v, z: u^2 - v^2, frame: transport, coloring: sides, translate: [2.2, 0.8, 0]}
  - type: ribbon
    name: pinned
    path: {type: formula, x: 0.8*cos(t), y: 0.8*sin(t), z: 0.2*sin(2*t), w: 0.5*cos(2*t), to: 2*pi}
    width: 0.4
    pins: [{t: 0, x: z}, {t: 3, x: x, turns: 1}]
    closing: opposite
    segments: 200
    derivatives: differences
    view4: {projection: perspective}
    coloring: depth
    depth_colors: [green, purple]
    translate: [-2.6, -1.3, 0]
  - type: tube
    name: measured
    path: {type: points, points: [[-0.8, 0, 0, 0], [-0.3, 0.6, 0, 0.5], [0.3, -0.6, 0.3, -0.5], [0.8, 0, 0, 0]]}
    radius: 0.15
    pins: [{t: 1, x: z}]
    closing: same
    segments: 90
    derivatives: exact
    view4: {drop: z}
    coloring: depth
    depth_colors: [black, yellow]
    translate: [0, -1.3, 0]
  - {type: belts, deform: {type: unfurl, t: 0.3, profile: gentle}, scale: 0.8, translate: [1.9, -1.3, 0]}
  - {type: belts, deform: {type: unfurl, t: 0.3, profile: u^2}, scale: 0.8, translate: [3.3, -1.6, 0]}
