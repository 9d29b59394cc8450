# The plate trick, on the film's stage.
include: [../plate-trick.yaml, stage.yaml]
parameters: {floor: -1.44, lamp: 3.2}
