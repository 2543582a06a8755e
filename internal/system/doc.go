// Package system holds the tests that treat trustwalk as an installed program: killing it,
// running it under Slurm and from the notebooks, obeying its manual, and importing it from another module.
package system
