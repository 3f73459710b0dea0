# The rules of Riverside, a made-up district. Its tables are in the folder riverside.
priority:
  - name: Has a sibling here
    if: school.id in student.sibling_at
  - name: Lives in the zone
    if: student.zone = school.zone
reserves:
  - { name: Low income, if: student.low_income, seats: 25% }
guarantee: student.current_school
fallback: { lowest: distance }
lottery: { tieBreak: by-id, seed: 2027 }
