version: 1
students:
  - id: Lee, Mei
    preferences: [=north, ["007", a;b]]
  - id: Zoë "Z"
    preferences: [=north, "007"]
  - id: no
    preferences: [a;b, =north]
  - id: "1.0"
    preferences: [=north]
  - id: _x0041_
    preferences: []
  - id: |-
      two
      lines
    preferences: ["007", a;b]
schools:
  - id: =north
    capacity: 1
    priorities: [["Lee, Mei", Zoë "Z", "1.0"], no]
    activity: 12:30
  - id: "007"
    capacity: 2
    priorities:
      [
        two

          lines,
        Zoë "Z",
        "Lee, Mei"
      ]
    activity: 12:30
  - id: a;b
    capacity: 1
    priorities:
      [
        "Lee, Mei",
        no,
        two

          lines
      ]
siblings:
  - ["Lee, Mei", no, "1.0"]
costs:
  - student: no
    school: a;b
    cost: 0.30000000000000004
  - student: "1.0"
    school: =north
    cost: -1.234
forced:
  - student: |-
      two
      lines
    school: "007"
forbidden:
  - student: no
    school: =north
twoStage:
  lambda: 0.3333333333333333
  firstCost: average-rank
  secondCost: table
  firstStage:
    absentStudents: [_x0041_]
  scenarios:
    - probability: 0.75
      absentSchools: [a;b]
    - probability: 0.25
      absentStudents: [no]
      capacities:
        - school: =north
          capacity: 2
