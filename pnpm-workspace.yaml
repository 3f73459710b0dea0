packages:
  - packages/*
  - apps/*
  - tooling/*

engineStrict: true

allowBuilds:
  esbuild: false

# pnpm reads .npmrc too, and should not be silenced by it.
loglevel: info
