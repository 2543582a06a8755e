// Package system holds the tests that treat trustwalk as an installed program: killing it,
// running it under Slurm, installing it from a clone, and running the commands in its manual.
package system
