# The plate trick, as section 2.2 of Hart, Francis and Kauffman has it: each half turn of the hand multiplies by j.
# Lengths are in metres, from the right shoulder. x is towards the left one, y is up, and z is ahead.
version: 1
image: {size: [1280, 720], text_size: 14pt}
render: {samples: 24, denoise: true}
animation: {frames: 276}
camera: {position: [-0.5, 0.7, 2.45], look_at: [-0.05, 0.06, 0.12], fov: 25}

parameters:
  angle: {keys: [[1.2, 0], [2.9, 180], [3.7, 180], [5.4, 360], [6.3, 360], [8, 540], [8.7, 540], [10.3, 720]], ease: smooth}
  upper: 0.3    # The bones.
  fore: 0.27
  # The joints, in degrees. Their keys are over the plate's angle, and not the time: see `strobe` below.
  swing: {spline: cubic, keys: {times: &angles [0, 45, 90, 135, 180, 225, 270, 315, 360, 405, 450, 495, 540, 585, 630, 675, 720],
                                values: [-10, -23, -32, -31, -30, -50, -75, -81, -63, -43, -37, -43, -46, -40, -30, -17, -10]}}
  lift: {spline: cubic, keys: {times: *angles, values: [-33, -32, -25, -14, -5, 5, 10, 15, 21, 31, 46, 41, 13, -9, -25, -33, -33]}}
  roll: {spline: cubic, keys: {times: *angles, values: [-17, -68, -99, -115, -129, -171, -190, -171, -151, -123, -83, -31, 0, 11, 13, 6, -17]}}
  elbow: {spline: cubic, keys: {times: *angles, values: [38, 53, 75, 90, 101, 120, 99, 78, 61, 50, 51, 57, 79, 78, 71, 55, 38]}}
  wrist: {spline: cubic, keys: {times: *angles, values: [14, 51, 62, 57, 30, -65, -157, -209, -223, -226, -214, -187, -136, -76, -35, -10, 14]}}
  cuff: upper + fore - 0.035
  bend: elbow*pi/180

materials:
  skin: {type: plastic, color: "#e3b58c", roughness: 0.5}
  shirt: {type: plastic, color: "#2b7de0", roughness: 0.5}
  china: {type: plastic, color: "#f1ece2", roughness: 0.25}
  dark: {type: diffuse, color: "#33261f"}

parts:
  hand:   # From the wrist, along z, with its palm up.
    type: union
    smooth: 0.012
    material: skin
    of:
      - {type: sphere, radius: 0.027}
      - {type: box, size: [0.078, 0.028, 0.09], round: 0.013, translate: [0, 0.002, 0.055]}
      - &finger {type: capsule, radius: 0.0085, height: 0.064, rotate: {axis: x, angle: -17}, translate: [-0.031, 0.012, 0.128]}
      - {<<: *finger, translate: [-0.0105, 0.013, 0.135]}
      - {<<: *finger, translate: [0.0105, 0.012, 0.13]}
      - {<<: *finger, height: 0.048, rotate: {axis: x, angle: -23}, translate: [0.031, 0.012, 0.118]}
      - {<<: *finger, radius: 0.0105, height: 0.056, rotate: [{axis: x, angle: -16}, {axis: y, angle: -42}], translate: [-0.054, 0.012, 0.056]}
  plate:
    type: group
    of:
      - {type: cylinder, radius: 0.088, height: 0.007, round: 0.003, rotate: &level {axis: x, angle: 90}, material: china}
      - {type: torus, major: 0.088, minor: 0.005, rotate: *level, translate: [0, 0.003, 0], material: {type: plastic, color: "#ffb62e"}}
      - {type: sphere, radius: 0.03, translate: [0, 0.033, 0.04], material: {type: plastic, color: "#d8452e", roughness: 0.2}}
      - {type: sphere, radius: 0.019, translate: [0.03, 0.022, -0.02], material: {type: plastic, color: "#7cc043", roughness: 0.25}}

objects:
  - type: strobe   # One instant, at which `time` is the plate's angle.
    count: 1
    from: angle
    of:
      name: shoulder
      type: group
      rotate: [{axis: z, angle: roll}, {axis: x, angle: -lift}, {axis: y, angle: swing}]
      of:
        - name: sleeve
          type: cylinder
          radius: 0.05
          height: cuff
          round: 0.004
          material:
            type: plastic
            roughness: 0.5
            color: {type: stripes, coordinates: uv, axis: x, width: 1/12, colors: ["#2b7de0", "#2b7de0", "#2b7de0", "#ffb62e", "#ffb62e", "#2b7de0"]}
          deform:
            # It narrows to the cuff. Its top keeps still with the body, and its cuff turns with the hand.
            - {type: map, x: x*(0.86 - 0.4*z/cuff), y: y*(0.86 - 0.4*z/cuff), z: z + cuff/2}
            - type: map
              x: x*cos(mix(-roll, wrist, z/cuff)*pi/180) - y*sin(mix(-roll, wrist, z/cuff)*pi/180)
              y: x*sin(mix(-roll, wrist, z/cuff)*pi/180) + y*cos(mix(-roll, wrist, z/cuff)*pi/180)
            # All that is past the elbow turns about it. In the crook, the sleeve folds into itself.
            - type: map
              y: y*cos(bend*smoothstep(-0.04, 0.04, z - upper)) + (z - upper)*sin(bend*smoothstep(-0.04, 0.04, z - upper))
              z: upper + (z - upper)*cos(bend*smoothstep(-0.04, 0.04, z - upper)) - y*sin(bend*smoothstep(-0.04, 0.04, z - upper))
        - name: elbow
          type: group
          rotate: {axis: x, angle: -elbow}
          translate: [0, 0, upper]
          of:
            - {type: cylinder, radius: 0.0355, height: 0.022, round: 0.005, translate: [0, 0, fore - 0.04], material: china}
            - {type: capsule, radius: 0.025, height: 0.05, translate: [0, 0, fore - 0.025], material: skin}
            - name: wrist
              type: group
              translate: [0, 0, fore]
              # It undoes the arm's turns, so that the plate stays level.
              rotate: [{axis: y, angle: time - swing}, {axis: x, angle: lift}, {axis: z, angle: -roll}, {axis: x, angle: elbow}]
              of: [{type: part, use: hand}, {name: plate, type: part, use: plate, translate: [0, 0.034, 0.132]}]

  - name: waiter
    type: group
    translate: [0.19, 0, 0]
    of:
      - type: union
        smooth: 0.04
        material: shirt
        of:
          - {type: box, size: [0.3, 0.56, 0.17], round: 0.075, translate: [0, -0.228, 0], material: {type: diffuse, color: "#8a3340"}}
          - {type: capsule, radius: 0.054, height: 0.38, rotate: {axis: y, angle: 90}}
      - {type: capsule, radius: 0.045, height: 0.48, rotate: [*level, {axis: z, angle: 6}], translate: [0.215, -0.25, 0], material: shirt}
      - {type: part, use: hand, scale: [-1, 1, 1], rotate: [*level, {axis: y, angle: -90}], translate: [0.245, -0.54, 0]}
      - {type: torus, major: 0.046, minor: 0.013, rotate: *level, translate: [0, 0.066, 0], material: china}
      - type: union
        smooth: 0.02
        material: skin
        of:
          - {type: capsule, radius: 0.04, height: 0.08, rotate: *level, translate: [0, 0.1, 0]}
          - {type: capsule, radius: 0.08, height: 0.04, rotate: *level, translate: [0, 0.205, 0.01]}
          - {type: sphere, radius: 0.012, translate: [0, 0.195, 0.095]}
      - {type: sphere, radius: 0.086, translate: [0, 0.236, -0.004], material: dark}
      - &eye {type: sphere, radius: 0.0075, translate: [0.029, 0.217, 0.082], material: dark}
      - {<<: *eye, translate: [-0.029, 0.217, 0.082]}
      - &leg {type: capsule, radius: 0.069, height: 0.86, rotate: *level, translate: [0.068, -0.95, 0], material: {type: diffuse, color: "#3a4466"}}
      - {<<: *leg, translate: [-0.068, -0.95, 0]}

# Each state shows while the hand is within 40° of it, and each caption through its half turn.
labels:
  - &state {math: '1', at: [0.05, 0.11], anchor: left, size: 30pt, color: "#e8961c", opacity: "1 - smoothstep(15, 40, angle)"}
  - {<<: *state, math: '\mathbf{j}', opacity: "1 - smoothstep(15, 40, abs(angle - 180))"}
  - {<<: *state, math: '\mathbf{j}^2 = -1', opacity: "1 - smoothstep(15, 40, abs(angle - 360))"}
  - {<<: *state, math: '\mathbf{j}^3 = -\mathbf{j}', opacity: "1 - smoothstep(15, 40, abs(angle - 540))"}
  - {<<: *state, math: '\mathbf{j}^4 = 1', opacity: "smoothstep(680, 705, angle)"}
  - {text: "{angle}°", values: {angle: angle}, digits: 0, at: [0.96, 0.1], anchor: right, size: 26pt, color: "#e8961c"}
  - &caption {text: "Arm out,\npalm up.", at: [0.05, 0.84], anchor: left, opacity: {keys: [[1.1, 1], [1.3, 0]]}}
  - {<<: *caption, text: "Fingertips\nto the chest.", opacity: {keys: [[1.3, 0], [1.5, 1], [3.5, 1], [3.7, 0]]}}
  - {<<: *caption, text: "Under the arm:\none turn, and twisted.", opacity: {keys: [[3.7, 0], [3.9, 1], [6.1, 1], [6.3, 0]]}}
  - {<<: *caption, text: "Over it,\nlike a waiter.", opacity: {keys: [[6.3, 0], [6.5, 1], [8.5, 1], [8.7, 0]]}}
  - {<<: *caption, text: "Two turns,\nand free again.", opacity: {keys: [[8.7, 0], [8.9, 1]]}}
