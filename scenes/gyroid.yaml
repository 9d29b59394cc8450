# The gyroid as a sheet, with a colour for each of the two labyrinths that it parts.
version: 1
image: {size: [720, 720]}
render: {samples: 32, denoise: true}
objects:
  - type: formula
    f: sin(x)*cos(y) + sin(y)*cos(z) + sin(z)*cos(x)
    radius: 7
    thickness: 0.16
    material: "#1f78d1"
    back: "#ffb62e"
  - {type: floor}
