# A ball on 96 belts, each tied to a knot of a cage. The one in gold is for the eye to follow.
include: stage.yaml
animation: {frames: 192}
parameters:
  floor: -1.75
  lamp: 5.5
  cage: 1.6
  golden: (3 - sqrt(5))/2   # Belt n is at the height 1 - (2n + 1)/96, and this many turns on from the last.
camera: {position: [3, 2.2, 6.3], look_at: [0, -0.05, 0], fov: 30}
objects:
  - type: group
    rotate: {axis: x, angle: -90}
    of:
      - type: union
        deform: {type: spin, inner_radius: 0.4, outer_radius: 1.58, profile: gentle, angle: 90*time}
        of:
          - {type: sphere, radius: 0.39, material: marked}
          # They narrow, to let the gold one show.
          - {type: belts, count: 96, from: 0.38, to: cage, width: "0.03 - 0.018*smoothstep(3, 4.5, time)", thickness: 0.007, paler: 0.03,
             palette: [{type: diffuse, color: "#2361b8"}, {type: diffuse, color: "#1b7c9e"}, {type: diffuse, color: "#44509f"}]}
          - &followed
            type: belt
            direction: [sqrt(1 - (21/96)^2)*cos(74*pi*golden), 21/96, sqrt(1 - (21/96)^2)*sin(74*pi*golden)]   # Over belt 37.
            from: 0.38
            to: cage
            width: 0.11
            thickness: 0.07
            round: 0.03
            material: {type: plastic, color: "#ffb62e", roughness: 0.45}
      - {<<: *followed, from: cage - 0.04, to: cage + 0.06, width: 0.16, thickness: 0.12, round: 0.04}
      - {type: belts, count: 96, from: cage - 0.025, to: cage + 0.025, width: 0.05, thickness: 0.05, round: 0.024, material: wire}
      # Every 13th knot lies on one spiral, and so does every 8th.
      - &spirals
        type: surface
        parameters: {lag: golden - 5/13}
        u: [0, 95]
        x: cage*sqrt(1 - (1 - (2*u + 1)/96)^2)*cos(2*pi*(v + lag*u))
        y: cage*(1 - (2*u + 1)/96)
        z: cage*sqrt(1 - (1 - (2*u + 1)/96)^2)*sin(2*pi*(v + lag*u))
        lines: [0, 14]
        show: edges
        edge_radius: 0.006
        edge_material: wire
      - {<<: *spirals, parameters: {lag: golden - 3/8}, lines: [0, 9]}
  - {type: cylinder, radius: 0.4, height: 0.2, round: 0.03, rotate: {axis: x, angle: 90}, translate: [0, floor + 0.09, 0], material: wire}
