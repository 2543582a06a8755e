version: "2"
run:
  build-tags: [browser, notebooks, install, manual, slurm, long]
linters:
  default: standard
  enable: [bodyclose, copyloopvar, depguard, errorlint, misspell, nilerr, nolintlint, unconvert, usestdlibvars, wastedassign]
  settings:
    misspell:
      ignore-rules: [statuser]
    staticcheck:
      checks: [all, -QF1005, -QF1008, -ST1000, -ST1003]
    errcheck:
      exclude-functions: [fmt.Fprintln, fmt.Fprintf, (*os.File).Close]
    # Imports run one way: commands, lab → study → theory → montecarlo → algo, martingale.
    depguard:
      rules:
        algo:
          files: ["${config-path}/algo/**", "!$test"]
          deny:
            - pkg: github.com/trustwalk/trustwalk/martingale
            - pkg: github.com/trustwalk/trustwalk/montecarlo
            - pkg: github.com/trustwalk/trustwalk/theory
            - pkg: github.com/trustwalk/trustwalk/study
            - pkg: github.com/trustwalk/trustwalk/internal
        martingale:
          files: ["${config-path}/martingale/**", "!$test"]
          deny:
            - pkg: github.com/trustwalk/trustwalk
        disk: # it lies under all else, and is internal only because users have no need of it
          files: ["${config-path}/internal/disk/**", "!$test"]
          deny:
            - pkg: github.com/trustwalk/trustwalk
        montecarlo:
          files: ["${config-path}/montecarlo/**", "!$test"]
          list-mode: lax
          allow: [github.com/trustwalk/trustwalk/internal/disk, github.com/trustwalk/trustwalk/internal/added]
          deny:
            - pkg: github.com/trustwalk/trustwalk/theory
            - pkg: github.com/trustwalk/trustwalk/study
            - pkg: github.com/trustwalk/trustwalk/internal
        theory:
          files: ["${config-path}/theory/**", "!$test"]
          deny:
            - pkg: github.com/trustwalk/trustwalk/study
            - pkg: github.com/trustwalk/trustwalk/internal
        study: # it computes and lays out; reading input, drawing and serving lie above it
          files: ["${config-path}/study/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/trustwalk/trustwalk/internal/plain
            - github.com/trustwalk/trustwalk/internal/recipe
            - github.com/trustwalk/trustwalk/internal/sabotage
            - github.com/trustwalk/trustwalk/internal/shell
            - github.com/trustwalk/trustwalk/internal/trace
          deny:
            - pkg: github.com/trustwalk/trustwalk/internal
        helpers: # of the studies, which they must not import
          files: ["${config-path}/internal/plain/**", "${config-path}/internal/recipe/**", "${config-path}/internal/sabotage/**", "${config-path}/internal/shell/**", "${config-path}/internal/trace/**", "!$test"]
          deny:
            - pkg: github.com/trustwalk/trustwalk/study/
            - pkg: github.com/trustwalk/trustwalk/internal/cli
            - pkg: github.com/trustwalk/trustwalk/internal/lab
  exclusions:
    rules:
      - linters: [staticcheck]
        text: "SA4000" # x−x ≠ 0 is the test for a number that is not finite
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
