version: 2
students:
  - id: Ana
    preferences: [Birch, Alder, Cedar]
    tier: 2
  - id: Ben
    preferences: [Cedar, Dunmore, Birch]
    tier: 1
    groups: [low income]
  - id: Cy
    preferences: [Birch, Dunmore, Cedar]
    tier: 1
  - id: Dara
    preferences: [Alder, Dunmore, Birch]
    tier: 1
    groups: [low income]
  - id: Eli
    preferences: [Cedar, Alder, Birch]
    tier: 2
    groups: [low income]
  - id: Fay
    preferences: [Cedar, Dunmore, Alder]
    tier: 2
    groups: [low income]
  - id: Gus
    preferences: [Birch, Alder, Dunmore]
    tier: 2
  - id: Hana
    preferences: [Cedar, Alder, Birch]
    tier: 2
  - id: Ivo
    preferences: [Cedar, Dunmore, Birch]
    tier: 1
    groups: [low income]
  - id: Jun
    preferences: [Cedar, Birch, Dunmore]
    tier: 1
    groups: [low income]
  - id: Kit
    preferences: [Dunmore, Alder, Cedar]
    tier: 2
    groups: [low income]
  - id: Lena
    preferences: [Dunmore, Cedar, Birch]
    tier: 2
    groups: [low income]
  - id: Mo
    preferences: [Cedar, Birch, Dunmore]
    tier: 2
  - id: Nia
    preferences: [Dunmore, Birch, Alder]
    tier: 1
  - id: Omar
    preferences: [Dunmore, Cedar, Alder]
    tier: 2
    groups: [low income]
  - id: Zoë
    preferences: [Alder, Cedar, Birch]
    tier: 1
schools:
  - id: Alder
    capacity: 4
    activity: north
    reserves:
      - group: low income
        seats: 1
  - id: Birch
    capacity: 3
    activity: north
    reserves:
      - group: low income
        seats: 1
  - id: Cedar
    capacity: 4
    activity: south
    reserves:
      - group: low income
        seats: 2
  - id: Dunmore
    capacity: 3
    activity: south
siblings:
  - [Ana, Ben]
  - [Eli, Fay]
  - [Kit, Lena]
