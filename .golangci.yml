version: "2"
run:
  build-tags: [slurm, long]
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
    # Imports run one way: internal → theory → montecarlo → algo, martingale.
    depguard:
      rules:
        algo:
          files: ["${config-path}/algo/**", "!$test"]
          deny:
            - pkg: github.com/trustwalk/trustwalk/martingale
            - pkg: github.com/trustwalk/trustwalk/montecarlo
            - pkg: github.com/trustwalk/trustwalk/theory
            - pkg: github.com/trustwalk/trustwalk/internal
        martingale:
          files: ["${config-path}/martingale/**", "!$test"]
          deny:
            - pkg: github.com/trustwalk/trustwalk
        montecarlo:
          files: ["${config-path}/montecarlo/**", "!$test"]
          deny:
            - pkg: github.com/trustwalk/trustwalk/theory
            - pkg: github.com/trustwalk/trustwalk/internal
        theory:
          files: ["${config-path}/theory/**", "!$test"]
          deny:
            - pkg: github.com/trustwalk/trustwalk/internal
  exclusions:
    rules:
      - linters: [staticcheck]
        text: "SA4000" # x−x ≠ 0 is the test for a number that is not finite
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
